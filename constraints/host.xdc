# Written by lcdgen for host. Edits are kept in a copy. Checksum: aace35dcaf18

# clk: CLK100MHZ
set_property -dict {PACKAGE_PIN E3 IOSTANDARD LVCMOS33} [get_ports clk]
create_clock -period 10.000 [get_ports clk]

# btn: BTN0, BTN1, BTN2, BTN3
set_property -dict {PACKAGE_PIN D9 IOSTANDARD LVCMOS33} [get_ports {btn[0]}]
set_property -dict {PACKAGE_PIN C9 IOSTANDARD LVCMOS33} [get_ports {btn[1]}]
set_property -dict {PACKAGE_PIN B9 IOSTANDARD LVCMOS33} [get_ports {btn[2]}]
set_property -dict {PACKAGE_PIN B8 IOSTANDARD LVCMOS33} [get_ports {btn[3]}]

# data: JC1, JC2, JC3, JC4, JC7, JC8, JC9, JC10
set_property -dict {PACKAGE_PIN U12 IOSTANDARD LVCMOS33} [get_ports {data[0]}]
set_property -dict {PACKAGE_PIN V12 IOSTANDARD LVCMOS33} [get_ports {data[1]}]
set_property -dict {PACKAGE_PIN V10 IOSTANDARD LVCMOS33} [get_ports {data[2]}]
set_property -dict {PACKAGE_PIN V11 IOSTANDARD LVCMOS33} [get_ports {data[3]}]
set_property -dict {PACKAGE_PIN U14 IOSTANDARD LVCMOS33} [get_ports {data[4]}]
set_property -dict {PACKAGE_PIN V14 IOSTANDARD LVCMOS33} [get_ports {data[5]}]
set_property -dict {PACKAGE_PIN T13 IOSTANDARD LVCMOS33} [get_ports {data[6]}]
set_property -dict {PACKAGE_PIN U13 IOSTANDARD LVCMOS33} [get_ports {data[7]}]

# we_n: JD1
set_property -dict {PACKAGE_PIN D4 IOSTANDARD LVCMOS33 PULLTYPE PULLUP} [get_ports we_n]

# ack: JD2
set_property -dict {PACKAGE_PIN D3 IOSTANDARD LVCMOS33} [get_ports ack]

# lcd_rs: JA1
set_property -dict {PACKAGE_PIN G13 IOSTANDARD LVCMOS33} [get_ports lcd_rs]

# lcd_e: JA2
set_property -dict {PACKAGE_PIN B11 IOSTANDARD LVCMOS33} [get_ports lcd_e]

# lcd_d: JA3, JA4, JA7, JA8
set_property -dict {PACKAGE_PIN A11 IOSTANDARD LVCMOS33} [get_ports {lcd_d[0]}]
set_property -dict {PACKAGE_PIN D12 IOSTANDARD LVCMOS33} [get_ports {lcd_d[1]}]
set_property -dict {PACKAGE_PIN D13 IOSTANDARD LVCMOS33} [get_ports {lcd_d[2]}]
set_property -dict {PACKAGE_PIN B18 IOSTANDARD LVCMOS33} [get_ports {lcd_d[3]}]
