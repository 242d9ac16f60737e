`timescale 1ns / 1ps
`include "lab.vh"

// A lab solution as they come, around `lcd-module`: a latch, a delay, widths that do not match,
// one variable assigned in both ways, and a name that SystemVerilog reserves.
module lab #(parameter TITLE = "none") (
    input        clk,
    input        reset_n,
    input  [3:0] usr_btn,
    input  [0:3] usr_sw,
    output [3:0] usr_led,
    output       LCD_RS,
    output       LCD_RW,
    output       LCD_E,
    output [7:4] LCD_D
);
    reg [7:0] digits [0:15];
    initial begin
        $readmemh("digits.mem", digits);
        $display("started\033[2J");
        $finish;
    end

    reg [3:0] bit;
    always @* if (usr_btn != 0) bit = usr_btn;

    reg [127:0] row_A, row_B;
    always @(posedge clk)
        if (!reset_n) row_A = 0;
        else row_A <= #1 TITLE;
    always @(posedge clk) row_B <= {`LABEL, digits[usr_sw], " ", digits[bit]};

    assign usr_led = usr_btn;
    LCD_module lcd (
        .clk(clk), .reset(~reset_n), .row_A(row_A), .row_B(row_B),
        .LCD_E(LCD_E), .LCD_RS(LCD_RS), .LCD_RW(LCD_RW), .LCD_D(LCD_D)
    );
endmodule
