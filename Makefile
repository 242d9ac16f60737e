# make              show DESIGN on a simulated LCD, then build its bitstream in build/DESIGN
# make program      build it and load it into the board
# make web          build the web page, in build/web
# make serve        build it, and show it on this machine
# make test         run the tests, those that need outside programs too
# make test-long    run the long sweeps, which `make test` leaves out
# make prove        prove the bus rules, and see each fail on a broken design
# make soak         run 10,000 seeded faults
# make bench        measure every design, and write the figures in docs/figures.md
# make constraints  write constraints/ afresh
# make reference    write docs/reference.md afresh
#
# Each installs what it lacks, and says so first.

DESIGN = hello
BOARD = arty-a7-100
# More options for the design, as in OPTIONS='--text Hi --wiring arty-io'.
OPTIONS =
# More options for `lcdgen program`, as in PROGRAM_OPTIONS=--flash.
PROGRAM_OPTIONS =
# A Debian mirror for the open toolchain, on a system whose apt names none.
MIRROR =
PROFILE = release

# Where scripts/install-node puts one, if need be.
export PATH := $(CURDIR)/target/node/bin:$(PATH)

# Debian packages, each as NAME, or as PROGRAM:NAME where the two differ.
BUILD_PACKAGES = cc:build-essential $(if $(filter ice% tang%,$(BOARD)),python3)
TEST_PACKAGES = $(BUILD_PACKAGES) g++ iverilog verilator tclsh:tcl \
	python3 icebox_vlog:fpga-icestorm shellcheck git chromium

lcdgen = cargo run --quiet --locked --profile $(PROFILE) --
install-tools = $(lcdgen) doctor --install $(if $(MIRROR),--mirror '$(MIRROR)')
design = '$(DESIGN)' --board '$(BOARD)' $(OPTIONS)
# Ignored tests whose name, or whose module's, says that they are long or read $LCDGEN_CORPUS.
long = ::long_ long::
no-corpus = $(if $(LCDGEN_CORPUS),,::corpus_ corpus::)

.PHONY: all program web web-packages serve test test-long prove soak bench test-packages test-tools constraints reference lcdgen

all: lcdgen
	@$(lcdgen) sim $(design)
	@$(install-tools) --for build --board '$(BOARD)'
	@$(lcdgen) build $(design)

program: lcdgen
	@$(install-tools) --for program --board '$(BOARD)'
	@$(lcdgen) program $(design) $(PROGRAM_OPTIONS)

web: web-packages
	@scripts/build-web

serve: web
	npm --prefix web run --silent serve

web-packages:
	@scripts/install-packages $(BUILD_PACKAGES)
	@scripts/install-node

# The tests compile this profile in any case.
test test-long prove: PROFILE = dev

# They run the tools that a new user gets, whatever is on the PATH.
test test-long test-tools prove bench: export LCDGEN_INSTALLED_TOOLS = 1

# The second run lists what was left out as ignored.
test: test-tools web
	cargo test --locked --workspace -- --include-ignored $(addprefix --skip ,$(long) $(no-corpus))
	cargo test --locked --workspace --tests -- $(long) $(no-corpus)
	npm --prefix web test

test-long: test-tools web
	cargo test --locked --workspace --tests -- --ignored $(long) $(addprefix --skip ,$(no-corpus))
	npm --prefix web run test-long
	scripts/test-install git

test-tools: test-packages lcdgen
	@$(install-tools)
	@$(install-tools) --for build --board icestick
	@$(install-tools) --for build --board tang-nano-9k

prove: test-tools
	cargo test --locked --test it proofs:: -- --include-ignored

soak:
	LCDGEN_SOAK_FAULTS=10000 cargo test --locked --test it soak::

bench: test-packages lcdgen web
	@$(install-tools)
	@$(install-tools) --for build --board icestick
	cargo bench --locked --bench figures --bench speed
	LCDGEN=$(CURDIR)/target/release/lcdgen npm --prefix web run bench

test-packages:
	@scripts/install-packages $(TEST_PACKAGES)
	@scripts/install-fusesoc
	@scripts/unpack-lcdproc

constraints:
	LCDGEN_WRITE_CONSTRAINTS=1 cargo test --locked --package lcdgen --lib committed_constraints

reference:
	LCDGEN_WRITE_REFERENCE=1 cargo test --locked --test it reference::

lcdgen:
	@command -v cargo >/dev/null || { echo 'lcdgen needs Rust: install it with rustup.' >&2; exit 1; }
	@scripts/install-packages $(BUILD_PACKAGES)
	cargo build --locked --profile $(PROFILE)

# apt takes one caller at a time, and cargo uses every core by itself.
.NOTPARALLEL:
