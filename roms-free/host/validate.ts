import {
  aNumber,
  aString,
  aWholeNumber,
  listOf,
  oneOf,
  options as optionsOf,
  someBytes,
  someResources,
  unless,
} from "../../emulator/checks.ts";
import { InputError } from "../../emulator/errors.ts";
import type { Resource } from "../../emulator/media/resource-fork.ts";
import { openFile } from "../../sound-manager/files/library.ts";
import { KINDS, type Validation } from "../../sound-manager/validator/report.ts";
import { bootForValidation } from "./validation-boot.ts";
import { type Material, materialOf } from "./validator/materials.ts";
import { examine, explainNothing, summarize, type ValidateOptions } from "./validator/validate.ts";

const INPUT = "the input";

function materialsIn(bytes: Uint8Array, { as }: ValidateOptions): Material[] {
  const { files, problems } = openFile(bytes, INPUT);
  const materials = files.map((file) => materialOf(file, files.length === 1 ? as : undefined));
  if (problems.length > 0) throw new InputError(problems[0]);
  return materials;
}

const validateOptions = optionsOf<ValidateOptions>({
  as: oneOf(KINDS),
  id: aWholeNumber(-32768, 32767),
  model: unless("string", listOf(aString, "a model's name, or a list of them")),
  soundManager: aString,
  seconds: aNumber(0),
});

/** Checks resources against the books' protocols. Bytes are a file in any container, or the bare code that `as` names. */
export function validate(input: readonly Resource[] | Uint8Array, options: ValidateOptions = {}): Validation {
  (Array.isArray(input) ? someResources : someBytes)(input, "validate: input");
  validateOptions(options, "validate: options");
  const materials = input instanceof Uint8Array ? materialsIn(input, options) : [{ resources: input }];
  const subjects = materials.flatMap((material) => examine(bootForValidation, material, options));
  if (subjects.length === 0) throw new InputError(`${INPUT} ${explainNothing(materials, options)}`);
  return summarize(subjects);
}
