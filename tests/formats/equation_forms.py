"""The logic of H = [P I], as engineers write it. Row i of P lists the data bits of check bit i."""

import numpy as np


def sums(parity, term, sign=" ^ "):
    return [sign.join(term.format(j) for j in np.flatnonzero(row)) for row in parity]


def masks(parity):
    return [sum(int(bit) << j for j, bit in enumerate(row)) for row in parity]


def each(template, values, **sizes):
    return "\n".join(template.format(value, i=i, **sizes) for i, value in enumerate(values))


def module(parity, body, more=""):
    r, k = parity.shape
    return (
        f"// An encoder\n`timescale 1ns/1ps\nmodule enc #(parameter K = {k}) (\n"
        f"  {more}input wire [K-1:0] d, // data\n"
        f"  output logic [{r - 1}:0] c);\n{body}\nendmodule\n"
    )


def registered(parity):
    return module(
        parity,
        "always_ff @(posedge clk or negedge rst_n) begin : update\n if (!rst_n) c <= '0;\n"
        f" else if (en) begin\n{each('c[{i}] <= #1 {0};', sums(parity, 'd[{}]'))}\nend\nend",
        "input clk, rst_n, en, ",
    )


def shared_terms(parity):
    """The wires are used above the lines that drive them."""
    rest = [f"t[{i}] ^ {text}" for i, text in enumerate(sums(parity, "d[{}]"))]
    return module(
        parity,
        f"wire [{len(parity) - 1}:0] t;\nwire u = d[0] ^ d[1];\n"
        + each("assign c[{i}] = {0} ^ u;", rest)
        + f"\nassign t = {{{len(parity)}{{d[1] ^ d[0]}}}};",
    )


def whole_word(parity):
    r, k = parity.shape
    lines = each("q[{k} + {i}] = ^(q & {n}'h{0:X});", masks(parity), k=k, n=k + r)
    return (
        f"module enc(input [{k - 1}:0] data_i, output logic [{k + r - 1}:0] q);\n"
        f"always_comb begin\nq = {k + r}'(data_i);\n{lines}\nend\nendmodule : enc\n"
    )


def generated(parity):
    r, k = parity.shape
    table = ", ".join(f"{k}'h{mask:x}" for mask in masks(parity))
    return module(
        parity,
        f"localparam logic [K-1:0] MASK [{r}] = '{{{table}}};\ngenvar i;\ngenerate\n"
        f"for (i = 0; i < {r}; i = i + 1) begin : g\n"
        "assign c[i] = ^(d & MASK[i]);\nend\nendgenerate",
    )


def with_decoder(parity):
    """Old-style ports, a function that adds, and a decoder in the same module."""
    r, k = parity.shape
    return f"""module ecc(din, pin, pout, dout, bad);
input [{k}-1:0] din; input [{r}-1:0] pin;
output [{r}-1:0] pout; output [{k}-1:0] dout; output bad;
wire [{r}-1:0] syndrome; reg [{k}-1:0] flip;
assign pout = encode(din);
assign syndrome = pin ^ pout;
assign bad = |syndrome;
always @(*) case (syndrome) {r}'d7: flip = 1; default: begin flip = 0; end endcase
assign dout = din ^ flip;
function [{r}-1:0] encode; input [{k}-1:0] d; reg [{r}-1:0] p; begin
{each("p[{i}] = {0};", sums(parity, "d[{}]", " + "))}
encode = p; end
endfunction
endmodule"""


def decoder(parity):
    r, k = parity.shape
    return f"""module dec(input [{k - 1}:0] d, input [{r - 1}:0] c, output [{k - 1}:0] q, output e);
wire [{r - 1}:0] again, syn;
{each("assign again[{i}] = {0};", sums(parity, "d[{}]"))}
assign syn = again ^ c;
assign e = syn != 0;
{each("assign q[{i}] = d[{i}] ^ (syn == {0});", masks(parity.T))}
endmodule"""


def entity(parity, body, declared="", out=None):
    r, k = parity.shape
    return f"""library IEEE; use IEEE.STD_LOGIC_1164.ALL; -- 100% of the checks
ENTITY Enc IS generic (K : natural := {k});
  PORT (Clk, Rst : in std_logic; D : IN std_logic_vector(K-1 DOWNTO 0);
        C : out std_logic_vector({(out or r) - 1} downto 0));
END ENTITY Enc;
architecture rtl of enc is {declared}
begin
{body}
end rtl;"""


def vhdl_process(parity):
    lines = each("v({i}) := {0};", sums(parity, "d({})", "\n XOR "))
    return entity(
        parity,
        f"p0: process (clk, rst) variable v : std_logic_vector(0 to {len(parity) - 1}); begin\n"
        "if rst = '1' then c <= (others => '0'); elsif clk'event and clk = '1' then\n"
        f"{lines}\nfor i in v'range loop c(i) <= v(i); end loop;\nend if; end process;",
    )


def vhdl_word(parity):
    names = [f"p{i}" for i in range(len(parity))]
    lines = each("p{i} <= {0};", sums(parity, "d({})", " xor "))
    body = f"c <= {' & '.join(names[::-1])} & d;\n{lines}"
    return entity(parity, body, f"signal {', '.join(names)} : std_logic;", sum(parity.shape))


def vhdl_package(parity):
    head = "function checks(d : std_logic_vector) return std_logic_vector"
    return f"""package edac is {head}; end package;
package body edac is {head} is variable cb : std_logic_vector({len(parity) - 1} downto 0);
begin
{each("cb({i}) := {0};", sums(parity, "d({})", " xor "))}
return cb; end function; end package body;"""


def c_function(body, above=""):
    function = f"uint8_t ecc(uint64_t d)\n{{\n uint8_t c = 0;\n{body}\n return c;\n}}\n"
    return f"#include <stdint.h>\n{above}\n{function}"


FOLD = """static inline unsigned odd(uint64_t x) {
  x ^= x >> 32; x ^= x >> 16; x ^= x >> 8; x ^= x >> 4; x ^= x >> 2; x ^= x >> 1;
  return x & 1u;
}"""


def c_table(parity):
    table = ", ".join(f"0x{mask:x}ULL" for mask in masks(parity))
    return c_function(
        "for (int i = 0; i < CHECKS; ++i) c |= (uint8_t)(odd(d & masks[i]) << i);",
        f"#define CHECKS {len(parity)}\nstatic const uint64_t masks[CHECKS] = {{{table}}};\n{FOLD}",
    )


def c_columns(parity):
    return c_function(
        f"for (unsigned j = 0; j < {parity.shape[1]}; j++) "
        "{ if (d & 1) c ^= column[j]; d >>= 1; }",
        f"static const uint8_t column[] = {{{', '.join(map(str, masks(parity.T)))}}};",
    )


def c_arrays(parity):
    return (
        "void encode(const unsigned char *d, unsigned char c[]) {\n"
        + each("  c[{i}] = {0};", sums(parity, "d[{}]"))
        + '\n}\nint main(void) { printf("100%% {\\n"); return 0; }'
    )


FORMS = {
    "assignments": lambda p: module(p, each("assign c[{i}] = {0};", sums(p, "d[{}]", " ^\n "))),
    "reductions": lambda p: module(p, each("assign c[{i}] = ^{{{0}}};", sums(p, "d[{}]", ", "))),
    "gates": lambda p: module(p, each("xor g{i}(c[{i}], {0}, 1'b0);", sums(p, "d[{}]", ", "))),
    "a concatenation": lambda p: module(p, f"assign c = {{{', '.join(sums(p, 'd[{}]')[::-1])}}};"),
    "registers": registered,
    "shared terms": shared_terms,
    "masks on the word": whole_word,
    "a generate loop": generated,
    "a function and a decoder": with_decoder,
    "a decoder": decoder,
    "two modules": lambda p: decoder(p) + "\n" + whole_word(p),
    "lines of Verilog": lambda p: each("assign ecc[{i}] = {0};", sums(p, "data[{}]")),
    "lines with masks": lambda p: each(
        "assign p[{i}] = ^(d & {k}'b{0:b});", masks(p), k=p.shape[1]
    ),
    "VHDL": lambda p: entity(p, each("c({i}) <= {0};", sums(p, "D({})", " xor "))),
    "VHDL masks": lambda p: entity(
        p, each('c({i}) <= xor_reduce(d and "{0:0{k}b}");', masks(p), k=p.shape[1])
    ),
    "a VHDL process": vhdl_process,
    "a VHDL codeword": vhdl_word,
    "a VHDL package": vhdl_package,
    "lines of VHDL": lambda p: each("chk({i}) <= {0};", sums(p, "din({})", " xor ")),
    "C shifts": lambda p: c_function(each("c |= (({0}) & 1) << {i};", sums(p, "(d >> {})"))),
    "a C macro": lambda p: c_function(
        each("c += (({0}) % 2) * (1 << {i});", sums(p, "BIT(d, {})", " + ")),
        "#define BIT(x, n) \\\n (((x) >> (n)) & 1U)",
    ),
    "C builtins": lambda p: c_function(
        each("c |= __builtin_parityll(d & 0x{0:X}ULL) << {i};", masks(p))
    ),
    "a C fold": lambda p: c_function(each("c ^= odd(d & {0}ull) ? 1 << {i} : 0;", masks(p)), FOLD),
    "a C table of masks": c_table,
    "a C table of columns": c_columns,
    "C arrays of bits": c_arrays,
    "lines of C": lambda p: each("p{i} = ({0}) & 1;", sums(p, "(data >> {})")),
    "a data sheet": lambda p: (
        "Table 4. Check bits\n\n" + each("CB{i} = {0}", sums(p, "D{}", " ⊕ "))
    ),
    "words": lambda p: each("P{i} = {0}", sums(p, "D{}", " XOR ")) + "\nSee page 12",
    "a textbook": lambda p: each("p{i} = {0}", sums(p, "m{}", " + ")),
}
