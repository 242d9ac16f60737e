// Stand-ins for PLLs. Each output has the rate that the parameters give, and goes on under a reset.

// Xilinx's MMCMs and PLLs, which differ in a few names. Fractional ratios come in eighths.
module MMCME2_ADV #(
    parameter CLKFBOUT_MULT_F = 5.0, CLKFBOUT_MULT = CLKFBOUT_MULT_F, CLKFBOUT_PHASE = 0.0, DIVCLK_DIVIDE = 1,
    CLKOUT0_DIVIDE_F = 1.0, CLKOUT0_DIVIDE = CLKOUT0_DIVIDE_F, CLKOUT0_PHASE = 0.0, CLKOUT0_DUTY_CYCLE = 0.5,
    CLKOUT1_DIVIDE = 1, CLKOUT1_PHASE = 0.0, CLKOUT1_DUTY_CYCLE = 0.5,
    CLKOUT2_DIVIDE = 1, CLKOUT2_PHASE = 0.0, CLKOUT2_DUTY_CYCLE = 0.5,
    CLKOUT3_DIVIDE = 1, CLKOUT3_PHASE = 0.0, CLKOUT3_DUTY_CYCLE = 0.5,
    CLKOUT4_DIVIDE = 1, CLKOUT4_PHASE = 0.0, CLKOUT4_DUTY_CYCLE = 0.5,
    CLKOUT5_DIVIDE = 1, CLKOUT5_PHASE = 0.0, CLKOUT5_DUTY_CYCLE = 0.5,
    CLKOUT6_DIVIDE = 1, CLKOUT6_PHASE = 0.0, CLKOUT6_DUTY_CYCLE = 0.5,
    CLKOUT4_CASCADE = "FALSE", CLK_FEEDBACK = "CLKFBOUT", SS_EN = "FALSE"
) (
    input CLKIN, CLKIN1, CLKIN2, CLKINSEL, CLKFBIN, RST, PWRDWN, output LOCKED, CLKFBOUT, CLKFBOUTB,
    output CLKOUT0, CLKOUT1, CLKOUT2, CLKOUT3, CLKOUT4, CLKOUT5, CLKOUT6, CLKOUT0B, CLKOUT1B, CLKOUT2B, CLKOUT3B,
    input DCLK, DEN, DWE, input [6:0] DADDR, input [15:0] DI, output [15:0] DO, output DRDY,
    input PSCLK, PSEN, PSINCDEC, CDDCREQ, output PSDONE, CDDCDONE, CLKINSTOPPED, CLKFBSTOPPED
);
    localparam integer M = CLKFBOUT_MULT * 8.0 * (CLK_FEEDBACK == "CLKOUT0" ? CLKOUT0_DIVIDE : 1);
    localparam integer D = 8 * DIVCLK_DIVIDE, D0 = CLKOUT0_DIVIDE * D;
    localparam integer CASCADE = CLKOUT4_CASCADE == "TRUE" || CLKOUT4_CASCADE == 1 ? CLKOUT6_DIVIDE : 1;
    tri1 takes_first = CLKINSEL;
    wire source = takes_first ? CLKIN | CLKIN1 : CLKIN2;
    lcdgen_pll_output #(M, D0, CLKOUT0_PHASE, CLKOUT0_DUTY_CYCLE) out0 (source, CLKOUT0);
    lcdgen_pll_output #(M, D * CLKOUT1_DIVIDE, CLKOUT1_PHASE, CLKOUT1_DUTY_CYCLE) out1 (source, CLKOUT1);
    lcdgen_pll_output #(M, D * CLKOUT2_DIVIDE, CLKOUT2_PHASE, CLKOUT2_DUTY_CYCLE) out2 (source, CLKOUT2);
    lcdgen_pll_output #(M, D * CLKOUT3_DIVIDE, CLKOUT3_PHASE, CLKOUT3_DUTY_CYCLE) out3 (source, CLKOUT3);
    lcdgen_pll_output #(M, D * CLKOUT4_DIVIDE * CASCADE, CLKOUT4_PHASE, CLKOUT4_DUTY_CYCLE) out4 (source, CLKOUT4);
    lcdgen_pll_output #(M, D * CLKOUT5_DIVIDE, CLKOUT5_PHASE, CLKOUT5_DUTY_CYCLE) out5 (source, CLKOUT5);
    lcdgen_pll_output #(M, D * CLKOUT6_DIVIDE, CLKOUT6_PHASE, CLKOUT6_DUTY_CYCLE) out6 (source, CLKOUT6);
    lcdgen_pll_output #(1, DIVCLK_DIVIDE) feedback (source, CLKFBOUT);
    lcdgen_lock lock (source, RST, LOCKED);
    assign {CLKOUT0B, CLKOUT1B, CLKOUT2B, CLKOUT3B} = {!CLKOUT0, !CLKOUT1, !CLKOUT2, !CLKOUT3};
    assign CLKFBOUTB = !CLKFBOUT, {DO, DRDY, PSDONE, CDDCDONE, CLKINSTOPPED, CLKFBSTOPPED} = 0;
    lcdgen_refusal #("CLKFBOUT_PHASE") shift (CLKFBOUT_PHASE != 0.0);
    lcdgen_refusal #("SS_EN") spread (SS_EN == "TRUE");
    lcdgen_refusal #("PWRDWN, DEN, PSEN or CDDCREQ") changes (PWRDWN || DEN || PSEN || CDDCREQ);
endmodule

module DCM_SP #(
    parameter CLKDV_DIVIDE = 2.0, CLKFX_MULTIPLY = 4, CLKFX_DIVIDE = 1, CLKIN_DIVIDE_BY_2 = "FALSE",
    CLKOUT_PHASE_SHIFT = "NONE", PHASE_SHIFT = 0, CLK_FEEDBACK = "1X"
) (
    input CLKIN, CLKFB, RST, DSSEN, PSCLK, PSEN, PSINCDEC, output LOCKED, PSDONE, output [7:0] STATUS,
    output CLK0, CLK90, CLK180, CLK270, CLK2X, CLK2X180, CLKDV, CLKFX, CLKFX180
);
    localparam integer D = CLKIN_DIVIDE_BY_2 == "TRUE" || CLKIN_DIVIDE_BY_2 == 1 ? 2 : 1, DV = 2 * CLKDV_DIVIDE;
    lcdgen_pll_output #(1, D) once (CLKIN, CLK0);
    lcdgen_pll_output #(1, D, 90.0) later (CLKIN, CLK90);
    lcdgen_pll_output #(2, D) twice (CLKIN, CLK2X);
    lcdgen_pll_output #(2, D * DV) divided (CLKIN, CLKDV);
    lcdgen_pll_output #(CLKFX_MULTIPLY, D * CLKFX_DIVIDE) made (CLKIN, CLKFX);
    lcdgen_lock lock (CLKIN, RST, LOCKED);
    assign {CLK180, CLK270, CLK2X180, CLKFX180} = {!CLK0, !CLK90, !CLK2X, !CLKFX}, {PSDONE, STATUS} = 0;
    lcdgen_refusal #("PHASE_SHIFT or PSEN") shift (CLKOUT_PHASE_SHIFT != "NONE" && (PHASE_SHIFT != 0 || PSEN));
endmodule

// Its "frequency" is the period in picoseconds, and a shift is a number of those in a string.
module altpll #(
    parameter inclk0_input_frequency = 20000,
    clk0_multiply_by = 1, clk0_divide_by = 1, clk0_phase_shift = "0", clk0_duty_cycle = 50,
    clk1_multiply_by = 1, clk1_divide_by = 1, clk1_phase_shift = "0", clk1_duty_cycle = 50,
    clk2_multiply_by = 1, clk2_divide_by = 1, clk2_phase_shift = "0", clk2_duty_cycle = 50,
    clk3_multiply_by = 1, clk3_divide_by = 1, clk3_phase_shift = "0", clk3_duty_cycle = 50,
    clk4_multiply_by = 1, clk4_divide_by = 1, clk4_phase_shift = "0", clk4_duty_cycle = 50,
    operation_mode = "NORMAL"
) (
    input [1:0] inclk, input areset, output [5:0] clk, output locked, input [5:0] clkena, input [3:0] extclkena,
    input pllena, pfdena, fbin, clkswitch, configupdate, phasestep, phaseupdown, input [3:0] phasecounterselect,
    input scanaclr, scanclk, scanclkena, scandata, scanread, scanwrite, inout fbmimicbidir,
    output activeclock, clkloss, enable0, enable1, fbout, fref, icdrclk, phasedone, scandataout, scandone,
    output sclkout0, sclkout1, vcooverrange, vcounderrange, output [1:0] clkbad, output [3:0] extclk
);
    function real degrees(input [127:0] picoseconds, input integer multiply, input integer divide);
        integer place;
        begin
            degrees = 0.0;
            for (place = 120; place >= 0; place = place - 8)
                if (picoseconds[place +: 8] >= "0") degrees = 10.0 * degrees + picoseconds[place +: 4];
            for (place = 120; place >= 0; place = place - 8) if (picoseconds[place +: 8] == "-") degrees = -degrees;
            degrees = 360.0 * degrees * multiply / divide / inclk0_input_frequency;
        end
    endfunction
    lcdgen_pll_output #(clk0_multiply_by, clk0_divide_by, degrees(clk0_phase_shift, clk0_multiply_by, clk0_divide_by), clk0_duty_cycle / 100.0) out0 (inclk[0], clk[0]);
    lcdgen_pll_output #(clk1_multiply_by, clk1_divide_by, degrees(clk1_phase_shift, clk1_multiply_by, clk1_divide_by), clk1_duty_cycle / 100.0) out1 (inclk[0], clk[1]);
    lcdgen_pll_output #(clk2_multiply_by, clk2_divide_by, degrees(clk2_phase_shift, clk2_multiply_by, clk2_divide_by), clk2_duty_cycle / 100.0) out2 (inclk[0], clk[2]);
    lcdgen_pll_output #(clk3_multiply_by, clk3_divide_by, degrees(clk3_phase_shift, clk3_multiply_by, clk3_divide_by), clk3_duty_cycle / 100.0) out3 (inclk[0], clk[3]);
    lcdgen_pll_output #(clk4_multiply_by, clk4_divide_by, degrees(clk4_phase_shift, clk4_multiply_by, clk4_divide_by), clk4_duty_cycle / 100.0) out4 (inclk[0], clk[4]);
    lcdgen_lock lock (inclk[0], areset, locked);
    tri1 [6:0] enables = {pllena, pfdena, clkena[4:0]};
    lcdgen_refusal #("pllena, pfdena or clkena") stops (!(&enables));
    lcdgen_refusal #("clkswitch or scanclk") changes (clkswitch || scanclk);
    lcdgen_refusal #("operation_mode EXTERNAL_FEEDBACK") outside (operation_mode == "EXTERNAL_FEEDBACK");
    lcdgen_unmodelled #("the outputs beside clk[4:0] and locked", 21) rest ({
        clk[5], activeclock, clkloss, enable0, enable1, fbout, fref, icdrclk, phasedone, scandataout, scandone,
        sclkout0, sclkout1, vcooverrange, vcounderrange, clkbad, extclk
    });
endmodule

// Only the simple feedback path divides by 2^DIVQ outside the loop.
module SB_PLL40_CORE #(parameter FEEDBACK_PATH = "SIMPLE", PLLOUT_SELECT = "GENCLK", DIVR = 0, DIVF = 0, DIVQ = 0) (
    input REFERENCECLK, PACKAGEPIN, RESETB, BYPASS, LATCHINPUTVALUE, EXTFEEDBACK, SDI, SCLK, input [7:0] DYNAMICDELAY,
    output PLLOUTCORE, PLLOUTGLOBAL, LOCK, SDO
);
    localparam D = (DIVR + 1) * (PLLOUT_SELECT == "GENCLK_HALF" ? 2 : 1) << (FEEDBACK_PATH == "SIMPLE" ? DIVQ : 0);
    wire made, source = REFERENCECLK | PACKAGEPIN;
    lcdgen_pll_output #(DIVF + 1, D) out (source, made);
    lcdgen_lock lock (source, !RESETB, LOCK);
    assign PLLOUTCORE = BYPASS ? source : made, PLLOUTGLOBAL = PLLOUTCORE;
    lcdgen_refusal #("this FEEDBACK_PATH") path (FEEDBACK_PATH != "SIMPLE" && FEEDBACK_PATH != "DELAY");
    lcdgen_refusal #("this PLLOUT_SELECT") select (PLLOUT_SELECT != "GENCLK" && PLLOUT_SELECT != "GENCLK_HALF");
    lcdgen_refusal #("LATCHINPUTVALUE or SCLK") changes (LATCHINPUTVALUE || SCLK);
    lcdgen_unmodelled #("SDO") test (SDO);
endmodule

module rPLL #(
    parameter IDIV_SEL = 0, FBDIV_SEL = 0, DYN_SDIV_SEL = 2, CLKFB_SEL = "internal", DUTYDA_SEL = "1000",
    DYN_IDIV_SEL = "false", DYN_FBDIV_SEL = "false", DYN_DA_EN = "false", CLKOUTD_SRC = "CLKOUT", CLKOUTD3_SRC = "CLKOUT",
    CLKOUT_BYPASS = "false", CLKOUTP_BYPASS = "false", CLKOUTD_BYPASS = "false", PSDA_SEL = "0000"
) (
    input CLKIN, CLKFB, RESET, RESET_P, VREN, input [5:0] FBDSEL, IDSEL, ODSEL, input [3:0] PSDA, DUTYDA, FDLY,
    output CLKOUT, CLKOUTP, CLKOUTD, CLKOUTD3, LOCK
);
    localparam M = FBDIV_SEL + 1, D = IDIV_SEL + 1;
    lcdgen_pll_output #(M, D) out (CLKIN, CLKOUT);
    lcdgen_pll_output #(M, D * DYN_SDIV_SEL) divided (CLKIN, CLKOUTD);
    lcdgen_pll_output #(M, D * 3) third (CLKIN, CLKOUTD3);
    if (DYN_DA_EN == "true" || PSDA_SEL != "0000" || DUTYDA_SEL != "1000") lcdgen_unmodelled #("a shift of CLKOUTP") shifted (CLKOUTP);
    else assign CLKOUTP = CLKOUT;
    lcdgen_lock lock (CLKIN, RESET || RESET_P, LOCK);
    lcdgen_refusal #("DYN_IDIV_SEL or DYN_FBDIV_SEL") changes (DYN_IDIV_SEL == "true" || DYN_FBDIV_SEL == "true");
    lcdgen_refusal #("a bypass") bypass (CLKOUT_BYPASS == "true" || CLKOUTP_BYPASS == "true" || CLKOUTD_BYPASS == "true");
    lcdgen_refusal #("CLKFB_SEL, CLKOUTD_SRC or CLKOUTD3_SRC") sources (
        CLKFB_SEL != "internal" || CLKOUTD_SRC != "CLKOUT" || CLKOUTD3_SRC != "CLKOUT"
    );
endmodule
