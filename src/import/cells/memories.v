// Stand-ins for cells that store. Ports and parameters that are not declared here are ignored.

// The memory behind Quartus's ROM and RAM wizards.
module altsyncram #(
    parameter operation_mode = "BIDIR_DUAL_PORT", init_file = "UNUSED",
    width_a = 1, widthad_a = 1, width_byteena_a = 1, outdata_reg_a = "UNREGISTERED",
    width_b = 1, widthad_b = 1, address_reg_b = "CLOCK1", outdata_reg_b = "UNREGISTERED",
    clock_enable_input_a = "BYPASS"
) (
    input clock0, input clock1, input clocken0,
    input [widthad_a-1:0] address_a, input [width_a-1:0] data_a, input wren_a, output [width_a-1:0] q_a,
    input [widthad_b-1:0] address_b, output [width_b-1:0] q_b
);
    // No module has this name, so it is what the refusal names.
    if (operation_mode == "BIDIR_DUAL_PORT" || width_byteena_a > 1 || (operation_mode == "DUAL_PORT" && width_a != width_b))
        altsyncram_with_two_writers_or_mixed_widths refused ();

    reg [width_a-1:0] words [0:(1 << widthad_a) - 1];
    if (init_file != "UNUSED") initial $readmemh(init_file, words);

    reg [width_a-1:0] read_a, later_a, read_b, later_b;
    wire writes = operation_mode != "ROM" && wren_a;
    wire clock_a = outdata_reg_a == "CLOCK1" ? clock1 : clock0;
    wire clock_b = address_reg_b == "CLOCK1" ? clock1 : clock0;
    wire later_clock_b = outdata_reg_b == "CLOCK1" ? clock1 : clock0;
    always @(posedge clock0) if (clock_enable_input_a == "BYPASS" || clocken0) begin
        if (writes) words[address_a] <= data_a;
        read_a <= writes ? data_a : words[address_a];
    end
    always @(posedge clock_a) later_a <= read_a;
    assign q_a = outdata_reg_a == "UNREGISTERED" ? read_a : later_a;

    if (operation_mode == "DUAL_PORT") begin
        always @(posedge clock_b) read_b <= words[address_b];
        always @(posedge later_clock_b) later_b <= read_b;
        assign q_b = outdata_reg_b == "UNREGISTERED" ? read_b : later_b;
    end
endmodule

// Quartus's flip-flops.
module dffe (input d, input clk, input clrn, input prn, input ena, output reg q = 0);
    always @(posedge clk or negedge clrn or negedge prn)
        if (!clrn) q <= 0; else if (!prn) q <= 1; else if (ena) q <= d;
endmodule

module tffe (input t, input clk, input clrn, input prn, input ena, output q);
    dffe inner (q ^ t, clk, clrn, prn, ena, q);
endmodule

module jkffe (input j, input k, input clk, input clrn, input prn, input ena, output q);
    dffe inner (q ? !k : j, clk, clrn, prn, ena, q);
endmodule
