# Every target sets up what it needs first. docs/building.md describes them.
SHELL := bash
.NOTPARALLEL:
.PHONY: serve dist test test-rust test-package test-www lint bench wasm wasm-dev setup-build setup-lint setup-test

PORT ?= 4173
# Runs a command with the project's own tools on PATH.
TOOLS := source .ci/env.sh &&

serve: dist
	@$(TOOLS) cd www && npm run --silent preview -- --host 127.0.0.1 --port $(PORT)

dist: wasm
	@$(TOOLS) cd www && npm run --silent build

wasm: setup-build
	@.ci/wasm

wasm-dev: setup-build
	@.ci/wasm dev

test: setup-test test-rust test-package test-www

test-rust: setup-build
	@$(TOOLS) cargo test --locked

test-package: setup-build
	@.ci/test-package

# The browser tests hold the wasm's results against those of the native command.
test-www: setup-test wasm
	@$(TOOLS) cargo build --locked && cd www && npm test

# The page's types come from the wasm build.
lint: setup-lint wasm
	@.ci/lint

# SECTIONS picks among the sections of docs/benchmarks.md. Two of them run in the browser.
BROWSER_SECTIONS = $(if $(SECTIONS),$(filter engines page,$(SECTIONS)),engines page)
bench: setup-test wasm
	@$(TOOLS) cargo bench --locked --bench benchmarks -- $(SECTIONS)
	@$(TOOLS) cd www && $(if $(BROWSER_SECTIONS),npm run --silent bench -- $(patsubst %,%.bench,$(subst page,page panning,$(BROWSER_SECTIONS))),true)

setup-build setup-lint setup-test:
	@.ci/setup $(@:setup-%=%)
