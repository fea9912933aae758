"""The cycles that part of a program would take on a CPU that is not at hand.

QEMU records the instructions between two calls of the program's `mark`, and llvm-mca schedules
them. To that is added the cost of the conditional branches that a simple predictor misses. Every
load hits the first cache, and waits for no store.
"""

import functools
import re
import subprocess
import tempfile
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

MCA = "llvm-mca-19"
MISS_CYCLES = 12
RUN = 500  # instructions: more than these CPUs hold in flight


@dataclass(frozen=True)
class Architecture:
    name: str
    emulated_cpu: str
    conditional_branch: str  # a pattern


ARM = Architecture("aarch64", "neoverse-n1", r"b\.|cbn?z|tbn?z")
X86 = Architecture("x86_64", "max", r"j(?!mp)")


@dataclass
class Block:
    """Instructions that run straight through."""

    function: str
    start: int
    instructions: list[str] = field(default_factory=list)
    last: int = 0  # the address of the last one


@dataclass
class Trace:
    blocks: list[Block] = field(default_factory=list)
    misses: int = 0

    def add(self, block: Block, missed: bool) -> None:
        self.blocks.append(block)
        self.misses += missed

    def instructions(self) -> int:
        return sum(len(block.instructions) for block in self.blocks)

    def sample(self, most: int) -> list[str]:
        """About `most` instructions at most, in evenly spaced runs."""
        instructions = [line for block in self.blocks for line in block.instructions]
        if len(instructions) <= most:
            return instructions
        runs = most // RUN
        starts = (len(instructions) * run // runs for run in range(runs))
        return [line for start in starts for line in instructions[start:start + RUN]]


@dataclass
class Recording:
    output: bytes
    whole: Trace = field(default_factory=Trace)
    by_function: dict[str, Trace] = field(default_factory=lambda: defaultdict(Trace))


class Predictor:
    """Two-bit counters, chosen by a branch's address and the last 14 outcomes."""

    def __init__(self) -> None:
        self.counters = bytearray(1 << 14)
        self.history = 0

    def misses(self, address: int, taken: bool) -> bool:
        slot = (address ^ address >> 7 ^ self.history) % len(self.counters)
        counter = self.counters[slot]
        self.counters[slot] = min(counter + 1, 3) if taken else max(counter - 1, 0)
        self.history = (self.history << 1 | taken) % len(self.counters)
        return (counter > 1) != taken


class Listing:
    """A program's disassembly."""

    def __init__(self, architecture: Architecture, program: Path) -> None:
        text = subprocess.check_output(
            [f"{architecture.name}-linux-gnu-objdump", "-dC", "--no-show-raw-insn", program],
            text=True)
        self.lines: dict[int, tuple[str, str]] = {}  # a function and an instruction
        self.after: dict[int, int] = {}
        self.mark = 0
        function, previous = "", 0
        for line in text.splitlines():
            label, is_code, code = line.partition(":\t")
            if is_code:
                address = self.after[previous] = int(label, 16)
                self.lines[address] = function, code
                previous = address
            elif line.endswith(">:"):
                function = line[line.index("<") + 1:-2]
                if function == "mark":
                    self.mark = int(line.split()[0], 16)

    def for_mca(self, address: int) -> str:
        code = re.sub(r"\s*(//|# ).*", "", self.lines[address][1])
        code = re.sub(r"[0-9a-f]+ <.*>", "target", code)
        return "nop" if "nop" in code else re.sub(r"^(addr32|notrack|bnd) ", "", code)


listing_of = functools.cache(Listing)


def blocks_run(listing: Listing, log: Iterable[str]) -> Iterable[Block]:
    """QEMU lists a block when it translates it, and names it each time that it runs."""
    blocks: dict[int, Block] = {}
    block = ran = None
    for line in log:
        if line.startswith("Trace"):
            known = blocks.get(int(line.split("/")[1], 16))
            # It runs a string instruction again for each element, which a CPU does not.
            if known and not (ran and known.start == ran.last
                              and known.instructions[0].startswith("rep")):
                yield known
                ran = known
        elif line.startswith("IN:"):
            block = None
        elif line.startswith("0x"):
            address = int(line[:line.index(":")], 16)
            if address in listing.lines:  # a long instruction takes two lines
                if block is None:
                    block = blocks[address] = Block(listing.lines[address][0], address)
                block.instructions.append(listing.for_mca(address))
                block.last = address


def record(architecture: Architecture, program: Path, arguments: Sequence[str],
           data: bytes) -> Recording:
    """Runs a static program with `data` as its input."""
    listing = listing_of(architecture, program)
    is_branch = re.compile(architecture.conditional_branch).match
    with tempfile.NamedTemporaryFile("r") as log:
        recording = Recording(subprocess.check_output(
            [f"qemu-{architecture.name}", "-cpu", architecture.emulated_cpu,
             "-d", "in_asm,exec,nochain", "-D", log.name, program, *arguments], input=data))
        predictor, inside, last = Predictor(), False, None
        for block in blocks_run(listing, log):
            if last:
                missed = bool(is_branch(last.instructions[-1])) and predictor.misses(
                    last.last, block.start != listing.after[last.last])
                if inside:
                    recording.whole.add(last, missed)
                    recording.by_function[last.function].add(last, missed)
            inside ^= block.start == listing.mark
            last = block
    return recording


def cycles(architecture: Architecture, cpu: str, trace: Trace, most: int) -> float:
    """From a sample of `most` instructions, since llvm-mca takes 20 seconds for a million."""
    sample = trace.sample(most)
    report = subprocess.run(
        [MCA, f"-mtriple={architecture.name}", f"-mcpu={cpu}", "-iterations=1", "-call-latency=1",
         "-all-views=0", "-summary-view", "-skip-unsupported-instructions=lack-sched"],
        input="\n".join(sample), capture_output=True, text=True)
    total = re.search(r"Total Cycles: +(\d+)", report.stdout)
    if not total:
        raise RuntimeError(f"{MCA} failed: {report.stderr[:1000]}")
    return int(total[1]) * trace.instructions() / len(sample) + MISS_CYCLES * trace.misses
