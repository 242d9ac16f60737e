// Stand-ins for Intel's cells that store. An enable that is left open is 1.

// The memory behind Quartus's ROM and RAM wizards.
module altsyncram #(
    parameter operation_mode = "BIDIR_DUAL_PORT", init_file = "UNUSED",
    width_a = 1, widthad_a = 1, width_byteena_a = 1, outdata_reg_a = "UNREGISTERED", outdata_aclr_a = "NONE",
    width_b = 1, widthad_b = 1, width_byteena_b = 1, outdata_reg_b = "UNREGISTERED", outdata_aclr_b = "NONE",
    address_reg_b = "CLOCK1", read_during_write_mode_port_a = "NEW_DATA_NO_NBE_READ", read_during_write_mode_mixed_ports = "DONT_CARE",
    clock_enable_input_a = "NORMAL", clock_enable_output_a = "NORMAL",
    clock_enable_input_b = "NORMAL", clock_enable_output_b = "NORMAL",
    address_aclr_a = "NONE", address_aclr_b = "NONE", indata_aclr_a = "NONE", wrcontrol_aclr_a = "NONE"
) (
    input clock0, clock1, clocken0, clocken1, clocken2, clocken3, aclr0, aclr1, output [2:0] eccstatus,
    input [widthad_a-1:0] address_a, input [width_a-1:0] data_a, output [width_a-1:0] q_a,
    input wren_a, rden_a, addressstall_a, input [width_byteena_a-1:0] byteena_a,
    input [widthad_b-1:0] address_b, input [width_b-1:0] data_b, output [width_b-1:0] q_b,
    input wren_b, rden_b, addressstall_b, input [width_byteena_b-1:0] byteena_b
);
    tri1 enable0 = clocken0, enable1 = clocken1, enable2 = clocken2, enable3 = clocken3, reads_a = rden_a, reads_b = rden_b;
    tri1 [width_byteena_a-1:0] bytes = byteena_a;
    lcdgen_refusal #("two writers") writers (operation_mode == "BIDIR_DUAL_PORT");
    lcdgen_refusal #("ports of two widths") widths (operation_mode == "DUAL_PORT" && width_a != width_b);
    lcdgen_refusal #("byteena_a or addressstall") lanes (!(&bytes) || addressstall_a || addressstall_b);
    lcdgen_refusal #("clocken2 or clocken3") enables (!enable2 || !enable3);
    lcdgen_refusal #("NEW_DATA between ports") passes (read_during_write_mode_mixed_ports == "NEW_DATA");
    lcdgen_refusal #("a clear of the inputs") clears (
        address_aclr_a != "NONE" || address_aclr_b != "NONE" || indata_aclr_a != "NONE" || wrcontrol_aclr_a != "NONE" ? aclr0 || aclr1 : 1'b0
    );
    lcdgen_unmodelled #("eccstatus", 3) ecc (eccstatus);

    // Each gives the one of two signals that a parameter names.
    function clock(input [127:0] name, input zero, one); clock = name == "CLOCK1" ? one : zero; endfunction
    function clear(input [127:0] name); clear = name == "CLEAR0" ? aclr0 : name == "CLEAR1" && aclr1; endfunction
    function is_enabled(input [127:0] mode, name); is_enabled = mode != "NORMAL" || clock(name, enable0, enable1); endfunction

    reg [width_a-1:0] words [0:(1 << widthad_a) - 1];
    if (init_file != "UNUSED") initial $readmemh(init_file, words);

    reg [width_a-1:0] read_a = 0, later_a = 0, read_b = 0, later_b = 0;
    wire writes = operation_mode != "ROM" && wren_a;
    wire clock_a = clock(outdata_reg_a, clock0, clock1), clear_a = clear(outdata_aclr_a);
    always @(posedge clock0) if (is_enabled(clock_enable_input_a, "CLOCK0")) begin
        if (writes) words[address_a] <= data_a;
        if (reads_a) read_a <= writes && read_during_write_mode_port_a != "OLD_DATA" ? data_a : words[address_a];
    end
    always @(posedge clock_a or posedge clear_a)
        if (clear_a) later_a <= 0; else if (is_enabled(clock_enable_output_a, outdata_reg_a)) later_a <= read_a;
    assign q_a = outdata_reg_a == "UNREGISTERED" ? read_a : later_a;
    lcdgen_refusal #("a clear of an output with no register") bare (
        (outdata_reg_a == "UNREGISTERED" && clear_a) || (outdata_reg_b == "UNREGISTERED" && clear(outdata_aclr_b))
    );

    if (operation_mode == "DUAL_PORT") begin
        wire clock_b = clock(address_reg_b, clock0, clock1), clear_b = clear(outdata_aclr_b);
        wire later_clock_b = clock(outdata_reg_b, clock0, clock1);
        always @(posedge clock_b) if (reads_b && is_enabled(clock_enable_input_b, address_reg_b)) read_b <= words[address_b];
        always @(posedge later_clock_b or posedge clear_b)
            if (clear_b) later_b <= 0; else if (is_enabled(clock_enable_output_b, outdata_reg_b)) later_b <= read_b;
        assign q_b = outdata_reg_b == "UNREGISTERED" ? read_b : later_b;
    end
endmodule

// Quartus's flip-flops.
module dffe (input d, input clk, input clrn, input prn, input ena, output q);
    tri1 not_clear = clrn, not_preset = prn, enable = ena;
    lcdgen_flip_flop inner (clk, enable, !not_clear, d, !not_preset, 1'b0, 1'b0, q);
endmodule

module tffe (input t, input clk, input clrn, input prn, input ena, output q);
    dffe inner (q ^ t, clk, clrn, prn, ena, q);
endmodule

module jkffe (input j, input k, input clk, input clrn, input prn, input ena, output q);
    dffe inner (q ? !k : j, clk, clrn, prn, ena, q);
endmodule
