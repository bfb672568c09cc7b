import { aString, aWholeNumber, oneOf, options as optionsOf, someBytes } from "../../emulator/checks.ts";
import { CODE_KINDS } from "../../emulator/media/elf.ts";
import type { Resource } from "../../emulator/media/resource-fork.ts";
import { defaultVersionFor } from "../../sound-manager/profiles.ts";
import { bootForValidation } from "./validation-boot.ts";
import { type CodeOptions, packCode } from "./validator/code.ts";
import { guessThing } from "./validator/component/thing.ts";

const codeOptions = optionsOf<CodeOptions>({
  as: oneOf(CODE_KINDS),
  id: aWholeNumber(-32768, 32767),
  name: aString,
  path: aString,
});

/** The resources that an ELF file or bare code stands for, with its symbols: for `with`, `mac.start` or `validate`. */
export function resourcesOfCode(bytes: Uint8Array, options: CodeOptions = {}): Resource[] {
  someBytes(bytes, "resourcesOfCode: bytes");
  codeOptions(options, "resourcesOfCode: options");
  const { kind, resources } = packCode(bytes, options);
  if (kind !== "component" || resources.some(({ type }) => type === "thng")) return resources;
  const setting = { model: "ii", soundManager: defaultVersionFor("ii"), boot: bootForValidation, resources } as const;
  return [guessThing(setting, resources[0]), ...resources];
}
