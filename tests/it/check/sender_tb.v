// Writes "Hi" to an LCD, with the pins undefined until a reset and E high for PULSE nanoseconds.
`timescale 1ns / 1ps
module sender #(parameter PULSE = 500) (output reg LCD_E, LCD_RS, output reg [3:0] LCD_DATA);
    task nibble(input rs, input [3:0] value, input integer wait_us);
        begin
            {LCD_RS, LCD_DATA} = {rs, value};
            #100 LCD_E = 1;
            #PULSE LCD_E = 0;
            #(wait_us * 1000);
        end
    endtask

    task send(input rs, input [7:0] value);
        begin
            nibble(rs, value[7:4], 1);
            nibble(rs, value[3:0], 65);
        end
    endtask

    initial begin
        #50 LCD_E = 0;
        #40_000_000 nibble(0, 2, 65);
        send(0, 8'h28);
        send(0, 8'h0c);
        send(1, "H");
        send(1, "i");
        $finish;
    end
endmodule

module sender_tb;
    wire lcd_e, lcd_rs;
    wire [3:0] lcd_d;
    sender #(.PULSE(`PULSE)) dut (lcd_e, lcd_rs, lcd_d);

    initial begin
        $dumpfile("./trace"); // Icarus adds an extension to a name with no dot.
        $dumpvars;
    end
endmodule
