// The line-number program of DWARF 2 to 5 (section 6.2 of the standard), which maps addresses to source lines.
import { viewOf } from "../media/bytes.ts";
import { cString } from "../media/elf.ts";

export interface LineRow {
  readonly address: number;
  /** `modifier.c:12`, or undefined from the end of a sequence on. */
  readonly place: string | undefined;
}

const Standard = { copy: 1, advancePc: 2, advanceLine: 3, setFile: 4, constAddPc: 8, fixedAdvancePc: 9 } as const;
const Extended = { endSequence: 1, setAddress: 2 } as const;
const Form = { string: 0x08, strp: 0x0e, udata: 0x0f, lineStrp: 0x1f } as const;
/** Of data1, data2, data4, data8 and data16. */
const FORM_SIZES: Record<number, number | undefined> = { 11: 1, 5: 2, 6: 4, 7: 8, 30: 16 };
const DW_LNCT_PATH = 1;

class Reader {
  at = 0;
  private readonly view: DataView;

  constructor(readonly bytes: Uint8Array) {
    this.view = viewOf(bytes);
  }

  number(size: number): number {
    let value = 0;
    for (const end = this.at + size; this.at < end; ) value = 256 * value + this.view.getUint8(this.at++);
    return value;
  }

  leb128(signed: boolean = false): number {
    for (let [value, weight] = [0, 1]; ; ) {
      const byte = this.number(1);
      value += (byte & 0x7f) * weight;
      weight *= 128;
      if (byte < 0x80) return signed && byte & 0x40 ? value - weight : value;
    }
  }

  string(): string {
    const text = cString(this.bytes, this.at);
    while (this.number(1) !== 0);
    return text;
  }
}

type Sections = ReadonlyMap<string, Uint8Array>;

/** Version 5 describes the columns of its tables of folders and of files. */
function describedPaths(reader: Reader, sections: Sections): string[] {
  const columns = Array.from({ length: reader.number(1) }, () => [reader.leb128(), reader.leb128()]);
  const cell = (form: number): string => {
    if (form === Form.string) return reader.string();
    const table = form === Form.strp ? ".debug_str" : form === Form.lineStrp ? ".debug_line_str" : undefined;
    if (table) return cString(sections.get(table) ?? new Uint8Array(), reader.number(4));
    if (form === Form.udata) reader.leb128();
    else reader.number(FORM_SIZES[form] ?? Infinity);
    return "";
  };
  const pathColumn = columns.findIndex(([content]) => content === DW_LNCT_PATH);
  const paths: string[] = [];
  for (let count = reader.leb128(); count > 0 && columns.length > 0; count--) {
    const cells = columns.map(([, form]) => cell(form));
    paths.push(cells[pathColumn] ?? "");
  }
  return paths;
}

function fileNames(reader: Reader, version: number, sections: Sections): string[] {
  if (version >= 5) {
    describedPaths(reader, sections);
    return describedPaths(reader, sections);
  }
  while (reader.string() !== "");
  const names = [""];
  for (let name = reader.string(); name !== ""; name = reader.string()) {
    names.push(name);
    for (let field = 0; field < 3; field++) reader.leb128();
  }
  return names;
}

function readUnit(reader: Reader, sections: Sections, rows: LineRow[]): void {
  const version = reader.number(2);
  if (version >= 5) reader.number(2);
  const program = reader.number(4) + reader.at;
  const unit = reader.number(1);
  reader.number(version >= 4 ? 2 : 1);
  const [lineBase, lineRange, opcodeBase] = [(reader.number(1) << 24) >> 24, reader.number(1), reader.number(1)];
  const operandCounts = Array.from({ length: opcodeBase - 1 }, () => reader.number(1));
  const files = fileNames(reader, version, sections);

  let [address, file, line] = [0, 1, 1];
  const emit = (): unknown => rows.push({ address, place: `${files[file]}:${line}` });
  const advanceOf = (opcode: number): number => unit * Math.floor((opcode - opcodeBase) / lineRange);
  for (reader.at = program; reader.at < reader.bytes.length; ) {
    const opcode = reader.number(1);
    if (opcode >= opcodeBase) {
      address += advanceOf(opcode);
      line += lineBase + ((opcode - opcodeBase) % lineRange);
      emit();
    } else if (opcode === 0) {
      const end = reader.leb128() + reader.at;
      const extended = reader.number(1);
      if (extended === Extended.setAddress) address = reader.number(4);
      if (extended === Extended.endSequence) {
        rows.push({ address, place: undefined });
        [address, file, line] = [0, 1, 1];
      }
      reader.at = end;
    } else if (opcode === Standard.copy) emit();
    else if (opcode === Standard.advancePc) address += unit * reader.leb128();
    else if (opcode === Standard.advanceLine) line += reader.leb128(true);
    else if (opcode === Standard.setFile) file = reader.leb128();
    else if (opcode === Standard.constAddPc) address += advanceOf(255);
    else if (opcode === Standard.fixedAdvancePc) address += reader.number(2);
    else for (let count = operandCounts[opcode - 1]; count > 0; count--) reader.leb128();
  }
}

/** In order of address. Lines only adorn a report, so a damaged table gives those before the damage. */
export function readLineTable(sections: Sections): LineRow[] {
  const reader = new Reader(sections.get(".debug_line") ?? new Uint8Array());
  const rows: LineRow[] = [];
  try {
    while (reader.at < reader.bytes.length) {
      const end = reader.number(4) + reader.at;
      readUnit(new Reader(reader.bytes.subarray(reader.at, end)), sections, rows);
      reader.at = end;
    }
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  // Where one sequence ends, another may begin.
  return rows.sort((a, b) => a.address - b.address || Number(a.place !== undefined) - Number(b.place !== undefined));
}
