// _FP68K and _Elems68K, carried out in doubles: 53 of an extended's 64 bits count.

import { D0 } from "../../emulator/cpu/registers.ts";
import { hex } from "../../emulator/hex.ts";
import { i16, readBytes, writeBytes } from "../../emulator/media/fields.ts";
import { costs } from "../kernel/costs.ts";
import type { Guest } from "../kernel/guest.ts";
import { DecForm, Decimal, fromDecimal, toDecimal } from "./sane-decimal.ts";
import { Exception, extended, FORMATS, type Format, isNegative, roundToIntegral, SaneGlobals } from "./sane-formats.ts";

const { invalid, overflow, divByZero, inexact } = Exception;
const ALL_EXCEPTIONS = 0x1f;
/** X, N, Z, V and C after a comparison. */
const [LESS, EQUAL, GREATER, UNORDERED] = [0b11001, 0b00100, 0b00000, 0b00010];
const [FCQNAN, FCINF, FCZERO, FCNORM] = [2, 3, 4, 5];

/** One call: an opword, the destination's address and, for most operations, a source's address or two. */
class Call {
  readonly bus: Guest["bus"];
  readonly state: ReturnType<typeof SaneGlobals.in>;
  readonly returnAddress: number;
  readonly opword: number;
  readonly dst: number;

  constructor(
    readonly guest: Guest,
    private readonly name: string,
  ) {
    this.bus = guest.bus;
    this.state = SaneGlobals.in(guest.bus);
    this.returnAddress = guest.pop32();
    this.opword = guest.bus.read16(guest.sp);
    guest.sp += 2;
    this.dst = guest.pop32();
  }

  /** The format of the operand that need not be extended. */
  get other(): Format {
    return FORMATS[(this.opword >> 11) & 7] ?? this.stop("is not implemented");
  }

  source(format: Format = this.other): number {
    return format.read(this.bus, this.guest.pop32());
  }

  /** Replaces an extended destination. A result that is less of a number than its operands is an exception. */
  replace(operation: (x: number, y: number) => number, y: number = 1): void {
    const x = extended.read(this.bus, this.dst);
    const result = operation(x, y);
    extended.write(this.bus, this.dst, result);
    if (Number.isFinite(result) || Number.isNaN(x) || Number.isNaN(y)) return;
    if (Number.isNaN(result)) this.signal(invalid);
    else if (Number.isFinite(x) && Number.isFinite(y)) this.signal(x === 0 || y === 0 ? divByZero : overflow);
  }

  /** Converts to the destination's format. */
  store(x: number): void {
    const { other } = this;
    const { limit = Number.NaN } = other;
    const rounded = other.limit ? this.round(x) : x;
    const fits = !other.limit || (rounded >= -limit && rounded < limit);
    other.write(this.bus, this.dst, fits ? rounded : -limit);
    if (!fits) this.signal(invalid);
  }

  round(x: number): number {
    const rounded = roundToIntegral(x, this.state.FPState);
    if (Math.abs(rounded - x) > 0) this.signal(inexact);
    return rounded;
  }

  signal(exceptions: number): void {
    this.state.FPState |= exceptions << 8;
    if (this.state.FPState & exceptions) this.stop("raised an exception whose halt is on; halts are not implemented");
  }

  stop(reason: string): never {
    throw this.guest.crash(`${this.name}, opword ${hex(this.opword, 4)}) at ${hex(this.returnAddress - 2)} ${reason}`);
  }
}

type Operation = (call: Call) => void;
type Operations = Record<number, Operation | undefined>;

const unary =
  (operation: (x: number) => number): Operation =>
  (call) =>
    call.replace(operation);
const binary =
  (operation: (x: number, y: number) => number, format?: Format): Operation =>
  (call) =>
    call.replace(operation, call.source(format));
/** Rate and number of periods. */
const financial =
  (operation: (rate: number, periods: number) => number): Operation =>
  (call) => {
    const periods = call.source(extended);
    extended.write(call.bus, call.dst, operation(call.source(extended), periods));
  };

function compare(call: Call): void {
  const [a, b] = [extended.read(call.bus, call.dst), call.source()];
  const { cpu } = call.guest;
  cpu.sr = (cpu.sr & ~0x1f) | (a < b ? LESS : a > b ? GREATER : a === b ? EQUAL : UNORDERED);
}

/** The IEEE remainder. D0 gets the low seven bits of the quotient, with its sign. */
function remainder(call: Call): void {
  call.replace((x, y) => {
    // Exact, and it keeps the quotient's low bits.
    const reduced = x % (128 * y);
    const quotient = roundToIntegral(reduced / y, 0);
    call.guest.cpu.r[D0] = quotient % 128;
    return quotient === 0 ? reduced : reduced - quotient * y;
  }, call.source());
}

function classify(call: Call): void {
  const x = call.source();
  const kind = Number.isNaN(x) ? FCQNAN : x === 0 ? FCZERO : Number.isFinite(x) ? FCNORM : FCINF;
  i16.write(call.bus, call.dst, isNegative(x) ? -kind : kind);
}

/** This and copy-sign change their source, not their destination. An extended steps as a double does. */
function nextAfter({ guest, bus, dst, other }: Call): void {
  const src = guest.pop32();
  const [x, toward] = [other.read(bus, src), other.read(bus, dst)];
  if (!(x < toward || x > toward)) return;
  const view = new DataView(new ArrayBuffer(8));
  const single = other.size === 4;
  view[single ? "setFloat32" : "setFloat64"](0, x === 0 ? Math.sign(toward) * 0 : x);
  const step = single ? 1n << 32n : 1n;
  view.setBigUint64(0, view.getBigUint64(0) + (x === 0 || x < toward === x > 0 ? step : -step));
  other.write(bus, src, single ? view.getFloat32(0) : view.getFloat64(0));
}

function logb(x: number): number {
  const power = Math.floor(Math.log2(Math.abs(x)));
  return 2 ** power > Math.abs(x) ? power - 1 : power;
}

/** By the opword's low byte. */
const FP68K: Operations = {
  0: binary((x, y) => x + y), // FOADD
  1: ({ state, bus, dst }) => (state.FPState = bus.read16(dst)), // FOSETENV
  2: binary((x, y) => x - y), // FOSUB
  3: ({ state, bus, dst }) => bus.write16(dst, state.FPState), // FOGETENV
  4: binary((x, y) => x * y), // FOMUL
  5: ({ state, bus, dst }) => (state.haltVector = bus.read32(dst)), // FOSETHV
  6: binary((x, y) => x / y), // FODIV
  7: ({ state, bus, dst }) => bus.write32(dst, state.haltVector), // FOGETHV
  8: compare, // FOCMP
  9: (call) => call.store(fromDecimal(Decimal.copy(call.bus, call.guest.pop32()))), // FOD2B
  10: compare, // FOCPX
  // FOB2D
  11: (call) => Decimal.write(call.bus, call.dst, toDecimal(call.source(), DecForm.copy(call.bus, call.guest.pop32()))),
  12: remainder, // FOREM
  13: ({ bus, dst }) => bus.write8(dst, bus.read8(dst) ^ 0x80), // FONEG
  // FOZ2X
  14(call): void {
    const { bus, dst, guest, other } = call;
    if (other === extended) writeBytes(bus, dst, readBytes(bus, guest.pop32(), extended.size));
    else extended.write(bus, dst, call.source());
  },
  15: ({ bus, dst }) => bus.write8(dst, bus.read8(dst) & 0x7f), // FOABS
  16: (call) => call.store(call.source(extended)), // FOX2Z
  // FOCPYSGN
  17({ guest, bus, dst }): void {
    const src = guest.pop32();
    bus.write8(src, (bus.read8(src) & 0x7f) | (bus.read8(dst) & 0x80));
  },
  18: unary(Math.sqrt), // FOSQRT
  19: nextAfter, // FONEXT
  20: (call) => call.replace((x) => call.round(x)), // FORTI
  21: (call) => call.signal((1 << call.bus.read16(call.dst)) & ALL_EXCEPTIONS), // FOSETXCP
  22: unary(Math.trunc), // FOTTI
  // FOPROCENTRY
  23({ state, bus, dst }): void {
    bus.write16(dst, state.FPState);
    state.FPState = 0;
  },
  24: binary((x, n) => x * 2 ** n, i16), // FOSCALB
  // FOPROCEXIT
  25(call): void {
    const raised = (call.state.FPState >> 8) & ALL_EXCEPTIONS;
    call.state.FPState = call.bus.read16(call.dst);
    call.signal(raised);
  },
  26: unary(logb), // FOLOGB
  27: ({ state, bus, dst }) => bus.write8(dst, (state.FPState >> (8 + bus.read8(dst + 1))) & 1), // FOTESTXCP
  28: classify, // FOCLASS
};

const ELEMS68K: Operations = {
  0: unary(Math.log), // FOLNX
  2: unary(Math.log2), // FOLOG2X
  4: unary(Math.log1p), // FOLN1X
  6: unary((x) => Math.log1p(x) / Math.LN2), // FOLOG21X
  8: unary(Math.exp), // FOEXPX
  10: unary((x) => 2 ** x), // FOEXP2X
  12: unary(Math.expm1), // FOEXP1X
  14: unary((x) => Math.expm1(x * Math.LN2)), // FOEXP21X
  16: binary(Math.pow, i16), // FOXPWRI
  18: binary(Math.pow, extended), // FOXPWRY
  20: financial((r, n) => (1 + r) ** n), // FOCOMPOUND
  22: financial((r, n) => (r === 0 ? n : (1 - (1 + r) ** -n) / r)), // FOANNUITY
  24: unary(Math.sin), // FOSINX
  26: unary(Math.cos), // FOCOSX
  28: unary(Math.tan), // FOTANX
  30: unary(Math.atan), // FOATANX
  32: unary((x) => (7 ** 5 * x) % (2 ** 31 - 1)), // FORANDOMX
};

export function installArithmeticPackages(guest: Guest): void {
  const install = (name: string, trap: number, operations: Operations, steps: number): void => {
    const title = `${name} (${hex(trap, 4)}`;
    const run = (): void => {
      guest.pay(costs.step, steps);
      const call = new Call(guest, title);
      (operations[call.opword & 0xff] ?? call.stop("is not implemented"))(call);
      guest.cpu.jump(call.returnAddress);
    };
    guest.traps.installAddress({ name, trap }, guest.routines.add({ name, run }));
  };
  install("FP68K", 0xa9eb, FP68K, 3);
  install("Elems68K", 0xa9ec, ELEMS68K, 30);
}
