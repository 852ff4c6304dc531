"""Finding an [n, k, d] code among the quasi-twisted codes and those derived from them.

A quasi-twisted code is made of blocks of m cells. Shifting every block by one cell, with the cell
that wraps round multiplied by a constant a, maps the code to itself. With a = 1 it is quasi-cyclic,
and with one block it is constacyclic. The searches for linear, partitioned and memory codes all
call `search.find_code`.
"""
