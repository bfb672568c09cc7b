/** Exception vector numbers. The vector itself is the long at VBR + 4 x number. */
export const Vector = {
  busError: 2,
  addressError: 3,
  illegalInstruction: 4,
  zeroDivide: 5,
  chk: 6,
  trapv: 7,
  privilegeViolation: 8,
  trace: 9,
  lineA: 10,
  lineF: 11,
  formatError: 14,
  /** Plus the interrupt level. */
  autovector: 24,
  /** Plus the TRAP instruction's number. */
  trap: 32,
} as const;

const NAMES: Readonly<Record<number, string>> = {
  [Vector.busError]: "bus error",
  [Vector.addressError]: "address error",
  [Vector.illegalInstruction]: "illegal instruction",
  [Vector.zeroDivide]: "division by zero",
  [Vector.chk]: "CHK out of bounds",
  [Vector.trapv]: "TRAPV or TRAPcc",
  [Vector.privilegeViolation]: "privilege violation",
  [Vector.trace]: "trace",
  [Vector.lineA]: "line A instruction",
  [Vector.lineF]: "line F instruction",
  [Vector.formatError]: "stack frame format error",
  [Vector.autovector]: "spurious interrupt",
};

export function exceptionName(vector: number): string {
  if (vector > Vector.autovector && vector < Vector.trap) return `level ${vector - Vector.autovector} interrupt`;
  if (vector >= Vector.trap && vector < Vector.trap + 16) return `TRAP #${vector - Vector.trap}`;
  return NAMES[vector] ?? `exception ${vector}`;
}
