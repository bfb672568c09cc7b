// The body of Rez's `resource 'snd '` statement (Inside Macintosh: Sound, listings 2-39 and 2-40).
import { ByteWriter } from "./bytes.ts";
import type { RezReader } from "./rez-expression.ts";

const SYMBOLS: ReadonlyMap<string, number> = new Map(
  Object.entries({
    notesynth: 1,
    squarewavesynth: 1,
    wavetablesynth: 3,
    sampledsynth: 5,
    midisynthin: 7,
    midisynthout: 9,
    rate22k: 0x56ee_8ba3,
    free: 0,
    nodata: 0,
    hasdata: 1,
  }),
);

/** Each command's number, and which of its two parameters it lists. */
const COMMANDS: ReadonlyMap<string, readonly [cmd: number, ...params: (1 | 2)[]]> = new Map([
  ["nullcmd", [0]],
  ["quietcmd", [3]],
  ["flushcmd", [4]],
  ["waitcmd", [10, 1]],
  ["pausecmd", [11]],
  ["resumecmd", [12]],
  ["callbackcmd", [13, 1, 2]],
  ["synccmd", [14, 1, 2]],
  ["emptycmd", [15]],
  ["notecmd", [40, 1, 2]],
  ["freqdurationcmd", [40, 1, 2]],
  ["restcmd", [41, 1]],
  ["freqcmd", [42, 2]],
  ["ampcmd", [43, 1]],
  ["timbrecmd", [44, 1]],
  ["wavetablecmd", [60, 1, 2]],
  ["phasecmd", [61, 1, 2]],
  ["soundcmd", [80, 2]],
  ["buffercmd", [81, 2]],
  ["ratecmd", [82, 2]],
]);
const MAX_ITEMS = 0xffff;

/** Reads what stands between the statement's braces. `strings` reads the samples. */
export function compileSnd(reader: RezReader, strings: () => Uint8Array): Uint8Array {
  const separated = <T>(value: T): T => {
    while (reader.accept(",") || reader.accept(";"));
    return value;
  };
  const number = (): number => separated(reader.expression((word) => SYMBOLS.get(word)));
  const braced = <T>(read: () => T): T => {
    reader.expect("{");
    const value = read();
    reader.expect("}");
    return separated(value);
  };
  const array = (item: (out: ByteWriter) => unknown): { count: number; bytes: Uint8Array } =>
    braced(() => {
      const items = new ByteWriter();
      let count = 0;
      for (; !reader.at("}") && count < MAX_ITEMS; count++) item(items);
      return { count, bytes: items.finish() };
    });

  const out = new ByteWriter();
  if (reader.accept("formatone")) {
    const synths = braced(() => array((items) => items.u16(number()).u32(number())));
    out.u16(1).u16(synths.count).bytes(synths.bytes);
  } else if (reader.accept("formattwo")) {
    out.u16(2).u16(braced(() => (reader.at("}") ? 0 : number())));
  } else throw reader.unexpected("FormatOne or FormatTwo");

  const commands = array((items) => {
    const hasData = number();
    const known = reader.token.kind === "word" ? COMMANDS.get(reader.token.text) : undefined;
    if (known === undefined) throw reader.unexpected("a sound command");
    reader.advance();
    const [cmd, ...listed] = known;
    const params = [0, 0, 0];
    braced(() => {
      for (const which of listed) params[which] = number();
    });
    items
      .u16(cmd | (hasData << 15))
      .u16(params[1])
      .u32(params[2]);
  });
  // Sound headers: a null pointer, length, rate, loop, encoding and base note, then the samples.
  const headers = array((items) => {
    items.u32(0).u32(number()).u32(number()).u32(number()).u32(number()).u8(number()).u8(number());
    items.bytes(separated(strings()));
  });
  return out.u16(commands.count).bytes(commands.bytes).bytes(headers.bytes).finish();
}
