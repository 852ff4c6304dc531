"""XOR equations in Verilog, VHDL, C or plain text, followed bit by bit to a check matrix."""
