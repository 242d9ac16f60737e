// What the stand-ins are made of. lcdgen itself knows the first three.

// A clock at MULTIPLY / DIVIDE times the rate of another.
module lcdgen_clock #(parameter MULTIPLY = 1, DIVIDE = 1) (input source, output clock);
endmodule

// Refuses the design, unless `when` is 0 for good.
module lcdgen_refusal #(parameter WHAT = "") (input when);
endmodule

// Refuses the design if anything reads `value`.
module lcdgen_unmodelled #(parameter WHAT = "", WIDTH = 1) (output [WIDTH-1:0] value);
endmodule

// A shifted clock runs a quarter of a period off the grid, which keeps its edges in the right order
// with those of an unshifted one.
module lcdgen_pll_output #(parameter MULTIPLY = 1, DIVIDE = 1, DEGREES = 0.0, DUTY = 0.5) (
    input source, output clock
);
    localparam real PHASE = DEGREES - 360.0 * $floor(DEGREES / 360.0);
    wire plain, double;
    reg late = 0;
    lcdgen_clock #(MULTIPLY, DIVIDE) once (source, plain);
    lcdgen_clock #(2 * MULTIPLY, DIVIDE) twice (source, double);
    always @(negedge double) late <= plain;
    if (DUTY != 0.5) lcdgen_unmodelled #("a duty cycle other than a half") duty (clock);
    else assign clock = PHASE == 0.0 ? plain : PHASE == 180.0 ? !plain : PHASE < 180.0 ? late : !late;
endmodule

// A PLL locks a little after its reset, and designs reset themselves until it has.
module lcdgen_lock (input clock, input reset, output locked);
    reg [6:0] count = 0;
    always @(posedge clock) count <= reset ? 0 : count + !locked;
    assign locked = count[6];
endmodule

// Xilinx's flip-flops. A clear wins over a preset, and a reset over a set.
module lcdgen_flip_flop #(parameter [0:0] INIT = 0) (input C, CE, CLR, D, PRE, R, S, output reg Q = INIT);
    always @(posedge C or posedge CLR or posedge PRE)
        if (CLR) Q <= 0; else if (PRE) Q <= 1; else if (R) Q <= 0; else if (S) Q <= 1; else if (CE) Q <= D;
endmodule

// The data or the parity of a block RAM of SIZE bits, between two ports of A and B bits.
module lcdgen_block_ram #(
    parameter SIZE = 16384, A = 8, B = 8, MODE_A = "WRITE_FIRST", MODE_B = "WRITE_FIRST",
    parameter [SIZE-1:0] CONTENTS = 0, parameter [A-1:0] INIT_A = 0, SRVAL_A = 0, parameter [B-1:0] INIT_B = 0, SRVAL_B = 0
) (
    input CLKA, ENA, WEA, SSRA, input [13:0] ADDRA, input [A-1:0] DIA, output reg [A-1:0] DOA = INIT_A,
    input CLKB, ENB, WEB, SSRB, input [13:0] ADDRB, input [B-1:0] DIB, output reg [B-1:0] DOB = INIT_B
);
    localparam WORD = A < B ? A : B;
    reg [WORD-1:0] words [0:SIZE/WORD-1];
    integer i, a, b;
    initial for (i = 0; i < SIZE / WORD; i = i + 1) words[i] = CONTENTS[i*WORD +: WORD];

    always @(posedge CLKA) if (ENA) begin
        for (a = 0; a < A / WORD; a = a + 1) begin
            if (WEA) words[ADDRA * (A / WORD) + a] <= DIA[a*WORD +: WORD];
            if (!WEA || MODE_A == "READ_FIRST") DOA[a*WORD +: WORD] <= words[ADDRA * (A / WORD) + a];
        end
        if (SSRA) DOA <= SRVAL_A; else if (WEA && MODE_A == "WRITE_FIRST") DOA <= DIA;
    end
    always @(posedge CLKB) if (ENB) begin
        for (b = 0; b < B / WORD; b = b + 1) begin
            if (WEB) words[ADDRB * (B / WORD) + b] <= DIB[b*WORD +: WORD];
            if (!WEB || MODE_B == "READ_FIRST") DOB[b*WORD +: WORD] <= words[ADDRB * (B / WORD) + b];
        end
        if (SSRB) DOB <= SRVAL_B; else if (WEB && MODE_B == "WRITE_FIRST") DOB <= DIB;
    end
endmodule
