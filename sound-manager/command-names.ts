import * as constants from "./constants.ts";

/** Commands that Apple's interface files number but no book describes. */
export const undocumentedCommands: Readonly<Record<number, string>> = {
  30: "scaleCmd",
  31: "tempoCmd",
  84: "doubleBufferCmd",
  90: "sizeCmd",
  91: "convertCmd",
};

const documented = Object.entries(constants).filter(([name]) => name.endsWith("Cmd") && name !== "noteCmd");

export function commandName(cmd: number): string {
  return documented.find(([, value]) => value === cmd)?.[0] ?? undocumentedCommands[cmd] ?? `command ${cmd}`;
}
