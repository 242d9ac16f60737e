// For the models of vendors' cells that may follow.
`define NO_ICE40_DEFAULT_ASSIGNMENTS
module bench;
    reg clk = 0;
    wire [31:0] y;
    top top (.clk(clk), .y(y), .lcd_e(), .lcd_rs(), .lcd_d());
    initial begin
        repeat (CYCLES) begin
            #2 $display("y %b", y);
            #3 clk = 1;
            #5 clk = 0;
        end
        $finish;
    end
endmodule
