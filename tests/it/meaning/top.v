module dut (input clk, input rst, input [7:0] n, input [7:0] a, input [7:0] b, output [31:0] y);
BODY
endmodule

module top (input clk, output lcd_e, output lcd_rs, output [3:0] lcd_d, output [31:0] y);
    reg [7:0] n = 0, a = 8'h93, b = 8'h05;
    reg rst = 1;
    always @(posedge clk) begin
        n <= n + 1;
        a <= a * 8'd37 + 8'd11;
        b <= b * 8'd13 + 8'd71;
        rst <= n == 0 || n == 30;
    end
    assign {lcd_e, lcd_rs, lcd_d} = 0;
    dut dut (clk, rst, n, a, b, y);
endmodule
