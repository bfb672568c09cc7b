// Just enough of a WebAssembly assembler for the filters' inner loops, which need SIMD. An instruction takes its
// operands as arguments, as in the folded text format, and returns its bytes.

export type Code = readonly number[];

export const Type = { i32: 0x7f, f32: 0x7d, f64: 0x7c, v128: 0x7b } as const;

const op =
  (...opcode: number[]) =>
  (...operands: Code[]): Code => [...operands.flat(), ...opcode];

/** The address is a constant offset plus an operand. No alignment is promised. */
const access =
  (...opcode: number[]) =>
  (offset: number, ...operands: Code[]): Code => [...operands.flat(), ...opcode, 0, ...leb128(offset)];

export const i32 = {
  const: (value: number): Code => [0x41, ...leb128(value)],
  load: access(0x28),
  load8_u: access(0x2d),
  eqz: op(0x45),
  ne: op(0x47),
  lt_u: op(0x49),
  add: op(0x6a),
  sub: op(0x6b),
  mul: op(0x6c),
  and: op(0x71),
  shl: op(0x74),
  shr_s: op(0x75),
  trunc_f64_s: op(0xaa),
};
export const f32 = { store: access(0x38), add: op(0x92), mul: op(0x94), convert_i32_s: op(0xb2), demote_f64: op(0xb6) };
export const f64 = {
  floor: op(0x9c),
  nearest: op(0x9e),
  add: op(0xa0),
  sub: op(0xa1),
  mul: op(0xa2),
  convert_i32_s: op(0xb7),
};
export const v128 = { load: access(0xfd, 0x00), store: access(0xfd, 0x0b) };
export const f32x4 = {
  splat: op(0xfd, 0x13),
  extract_lane: (lane: number, value: Code): Code => [...value, 0xfd, 0x1f, lane],
  add: op(0xfd, 0xe4, 0x01),
  sub: op(0xfd, 0xe5, 0x01),
  mul: op(0xfd, 0xe6, 0x01),
};

const END = 0x0b;
const NO_RESULT = 0x40;

export const set = ([, local]: Code, value: Code): Code => [...value, 0x21, local];
export const when = (condition: Code, ...body: Code[]): Code => [...condition, 0x04, NO_RESULT, ...body.flat(), END];
export const doWhile = (body: Code[], condition: Code): Code => [
  0x03,
  NO_RESULT,
  ...body.flat(),
  ...condition,
  0x0d,
  0,
  END,
];
/** Calls the host's function, from one i32 to another. */
export const callHost = op(0x10, 0);

type Variables<Name extends string> = Readonly<Record<Name, number>>;

/** Compiles one function with no result. `body` is given the code that reads each parameter and local. */
export function compile<Parameter extends string, Local extends string>(
  memory: WasmMemory,
  host: (value: number) => number,
  parameters: Variables<Parameter>,
  locals: Variables<Local>,
  body: (variables: Readonly<Record<Parameter | Local, Code>>) => Code[],
): (...parameters: number[]) => void {
  const names = Object.keys({ ...parameters, ...locals });
  const variables = Object.fromEntries<Code>(names.map((name, index) => [name, [0x20, index]]));
  const declarations = vector(Object.values<number>(locals).map((type) => [1, type]));
  const code = [...declarations, ...body(variables as Record<Parameter | Local, Code>).flat(), END];
  // biome-ignore format: one line a section
  const bytes = [
    0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0,
    ...section(1, [0x60, 1, Type.i32, 1, Type.i32], [0x60, ...sized(Object.values(parameters)), 0]), // types
    ...section(2, [...text("js"), ...text("host"), 0, 0], [...text("js"), ...text("memory"), 2, 0, 0]), // imports
    ...section(3, [1]), // the function's type
    ...section(7, [...text("run"), 0, 1]), // exports
    ...section(10, sized(code)),
  ];
  return new WebAssembly.Instance(new WebAssembly.Module(Uint8Array.from(bytes)), { js: { host, memory } }).exports.run;
}

export function allocate(bytes: number): WasmMemory {
  return new WebAssembly.Memory({ initial: Math.ceil(bytes / 0x10000) });
}

interface WasmMemory {
  readonly buffer: ArrayBuffer;
}

/** TypeScript declares this only together with the DOM. */
declare const WebAssembly: {
  Memory: new (pages: { initial: number }) => WasmMemory;
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: { run: (...parameters: number[]) => void } };
};

const sized = (bytes: Code): Code => [...leb128(bytes.length), ...bytes];
const vector = (items: Code[]): Code => [...leb128(items.length), ...items.flat()];
const section = (id: number, ...items: Code[]): Code => [id, ...sized(vector(items))];
const text = (name: string): Code => sized([...name].map((letter) => letter.charCodeAt(0)));

/** The signed form, which serves for sizes too. */
function leb128(value: number): Code {
  return value >= -64 && value < 64 ? [value & 0x7f] : [(value & 0x7f) | 0x80, ...leb128(value >> 7)];
}
