// nextpnr cannot give a RAM32M initial contents, so each of its two bits takes half a RAM64M.
module RAM32M (
    output [1:0] DOA, DOB, DOC, DOD,
    input  [4:0] ADDRA, ADDRB, ADDRC, ADDRD,
    input  [1:0] DIA, DIB, DIC, DID,
    input        WCLK, WE
);
    parameter [63:0] INIT_A = 0, INIT_B = 0, INIT_C = 0, INIT_D = 0;
    parameter [0:0] IS_WCLK_INVERTED = 0;

    wire _TECHMAP_FAIL_ = {INIT_A, INIT_B, INIT_C, INIT_D} === 0;

    function [63:0] column(input [63:0] contents, input integer lane);
        integer word;
        begin
            column = 0;
            for (word = 0; word < 32; word = word + 1) column[word] = contents[2 * word + lane];
        end
    endfunction

    genvar lane;
    for (lane = 0; lane < 2; lane = lane + 1) begin : half
        RAM64M #(
            .INIT_A(column(INIT_A, lane)), .INIT_B(column(INIT_B, lane)),
            .INIT_C(column(INIT_C, lane)), .INIT_D(column(INIT_D, lane)),
            .IS_WCLK_INVERTED(IS_WCLK_INVERTED)
        ) ram (
            .DOA(DOA[lane]), .DOB(DOB[lane]), .DOC(DOC[lane]), .DOD(DOD[lane]),
            .DIA(DIA[lane]), .DIB(DIB[lane]), .DIC(DIC[lane]), .DID(DID[lane]),
            .ADDRA({1'b0, ADDRA}), .ADDRB({1'b0, ADDRB}), .ADDRC({1'b0, ADDRC}), .ADDRD({1'b0, ADDRD}),
            .WCLK(WCLK), .WE(WE)
        );
    end
endmodule
