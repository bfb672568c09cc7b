// _FP68K and _Elems68K, carried out in doubles: 53 of an extended's 64 bits count.

import { D0 } from "../../emulator/cpu/registers.ts";
import { hex } from "../../emulator/hex.ts";
import { i16, readBytes, writeBytes } from "../../emulator/media/fields.ts";
import { costs } from "../kernel/costs.ts";
import type { Guest } from "../kernel/guest.ts";
import { DecForm, Decimal, fromDecimal, toDecimal } from "./decimal.ts";
import { Exception, extended, FORMATS, type Format, isNegative, roundToIntegral, SaneGlobals } from "./formats.ts";
import { Arithmetic, Elementary } from "./opwords.ts";

const { invalid, overflow, divByZero, inexact } = Exception;
const ALL_EXCEPTIONS = 0x1f;
const SIGN_BIT = 0x80;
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
    private readonly trap: number,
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
    const { limit } = other;
    if (limit === undefined) {
      other.write(this.bus, this.dst, x);
      return;
    }
    const rounded = this.round(x);
    const fits = rounded >= -limit && rounded < limit;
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
    const call = `${this.name} (${hex(this.trap, 4)}, opword ${hex(this.opword, 4)})`;
    throw this.guest.crash(`${call} at ${hex(this.returnAddress - 2)} ${reason}`);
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
  const awayFromZero = x === 0 || (x > 0 ? toward > x : toward < x);
  view.setBigUint64(0, view.getBigUint64(0) + (awayFromZero ? step : -step));
  other.write(bus, src, single ? view.getFloat32(0) : view.getFloat64(0));
}

function logb(x: number): number {
  const power = Math.floor(Math.log2(Math.abs(x)));
  return 2 ** power > Math.abs(x) ? power - 1 : power;
}

const FP68K: Operations = {
  [Arithmetic.FOADD]: binary((x, y) => x + y),
  [Arithmetic.FOSETENV]: ({ state, bus, dst }) => (state.FPState = bus.read16(dst)),
  [Arithmetic.FOSUB]: binary((x, y) => x - y),
  [Arithmetic.FOGETENV]: ({ state, bus, dst }) => bus.write16(dst, state.FPState),
  [Arithmetic.FOMUL]: binary((x, y) => x * y),
  [Arithmetic.FOSETHV]: ({ state, bus, dst }) => (state.haltVector = bus.read32(dst)),
  [Arithmetic.FODIV]: binary((x, y) => x / y),
  [Arithmetic.FOGETHV]: ({ state, bus, dst }) => bus.write32(dst, state.haltVector),
  [Arithmetic.FOCMP]: compare,
  [Arithmetic.FOD2B]: (call) => call.store(fromDecimal(Decimal.copy(call.bus, call.guest.pop32()))),
  [Arithmetic.FOCPX]: compare,
  [Arithmetic.FOB2D]: (call) =>
    Decimal.write(call.bus, call.dst, toDecimal(call.source(), DecForm.copy(call.bus, call.guest.pop32()))),
  [Arithmetic.FOREM]: remainder,
  [Arithmetic.FONEG]: ({ bus, dst }) => bus.write8(dst, bus.read8(dst) ^ SIGN_BIT),
  [Arithmetic.FOZ2X](call): void {
    const { bus, dst, guest, other } = call;
    if (other === extended) writeBytes(bus, dst, readBytes(bus, guest.pop32(), extended.size));
    else extended.write(bus, dst, call.source());
  },
  [Arithmetic.FOABS]: ({ bus, dst }) => bus.write8(dst, bus.read8(dst) & ~SIGN_BIT),
  [Arithmetic.FOX2Z]: (call) => call.store(call.source(extended)),
  [Arithmetic.FOCPYSGN]({ guest, bus, dst }): void {
    const src = guest.pop32();
    bus.write8(src, (bus.read8(src) & ~SIGN_BIT) | (bus.read8(dst) & SIGN_BIT));
  },
  [Arithmetic.FOSQRT]: unary(Math.sqrt),
  [Arithmetic.FONEXT]: nextAfter,
  [Arithmetic.FORTI]: (call) => call.replace((x) => call.round(x)),
  [Arithmetic.FOSETXCP]: (call) => call.signal((1 << call.bus.read16(call.dst)) & ALL_EXCEPTIONS),
  [Arithmetic.FOTTI]: unary(Math.trunc),
  [Arithmetic.FOPROCENTRY]({ state, bus, dst }): void {
    bus.write16(dst, state.FPState);
    state.FPState = 0;
  },
  [Arithmetic.FOSCALB]: binary((x, n) => x * 2 ** n, i16),
  [Arithmetic.FOPROCEXIT](call): void {
    const raised = (call.state.FPState >> 8) & ALL_EXCEPTIONS;
    call.state.FPState = call.bus.read16(call.dst);
    call.signal(raised);
  },
  [Arithmetic.FOLOGB]: unary(logb),
  [Arithmetic.FOTESTXCP]: ({ state, bus, dst }) => bus.write8(dst, (state.FPState >> (8 + bus.read8(dst + 1))) & 1),
  [Arithmetic.FOCLASS]: classify,
};

const ELEMS68K: Operations = {
  [Elementary.FOLNX]: unary(Math.log),
  [Elementary.FOLOG2X]: unary(Math.log2),
  [Elementary.FOLN1X]: unary(Math.log1p),
  [Elementary.FOLOG21X]: unary((x) => Math.log1p(x) / Math.LN2),
  [Elementary.FOEXPX]: unary(Math.exp),
  [Elementary.FOEXP2X]: unary((x) => 2 ** x),
  [Elementary.FOEXP1X]: unary(Math.expm1),
  [Elementary.FOEXP21X]: unary((x) => Math.expm1(x * Math.LN2)),
  [Elementary.FOXPWRI]: binary(Math.pow, i16),
  [Elementary.FOXPWRY]: binary(Math.pow, extended),
  [Elementary.FOCOMPOUND]: financial((r, n) => (1 + r) ** n),
  [Elementary.FOANNUITY]: financial((r, n) => (r === 0 ? n : (1 - (1 + r) ** -n) / r)),
  [Elementary.FOSINX]: unary(Math.sin),
  [Elementary.FOCOSX]: unary(Math.cos),
  [Elementary.FOTANX]: unary(Math.tan),
  [Elementary.FOATANX]: unary(Math.atan),
  [Elementary.FORANDOMX]: unary((x) => (7 ** 5 * x) % (2 ** 31 - 1)),
};

export function installArithmeticPackages(guest: Guest): void {
  const install = (name: string, trap: number, operations: Operations, steps: number): void => {
    const run = (): void => {
      guest.pay(costs.step, steps);
      const call = new Call(guest, name, trap);
      const operation = operations[call.opword & 0xff] ?? call.stop("is not implemented");
      operation(call);
      guest.cpu.jump(call.returnAddress);
    };
    guest.traps.installRaw({ name, trap }, run);
  };
  install("FP68K", 0xa9eb, FP68K, 3);
  install("Elems68K", 0xa9ec, ELEMS68K, 30);
}
