// Holds the 68000 to single-instruction vectors: npm run conformance:cpu -- FOLDER [NAME...]
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { check, RecordingBus, readVectors } from "./vectors.ts";

const SUFFIX = ".json.gz";
const SHOWN_PER_FILE = 3;

const [folder, ...names] = process.argv.slice(2);
const files = (folder && existsSync(folder) ? readdirSync(folder) : []).filter(
  (file) => file.endsWith(SUFFIX) && (names.length === 0 || names.includes(file.slice(0, -SUFFIX.length))),
);
if (files.length === 0) {
  console.error(`no vectors found: give a folder of ${SUFFIX} files, and optionally the names of some of them`);
  process.exit(2);
}

const bus = new RecordingBus();
let passed = 0;
let failed = 0;
for (const file of files) {
  let failures = 0;
  for (const vector of readVectors(join(folder, file))) {
    const differences = check(bus, vector);
    if (differences.length === 0) passed++;
    else if (++failures <= SHOWN_PER_FILE) console.log(`${vector.name}: ${differences.join("; ")}`);
  }
  if (failures > 0) console.log(`${file}: ${failures} failed`);
  failed += failures;
}
// Even TAS and TRAPV, which the vectors' authors doubt, are run.
console.log(`${passed} passed, ${failed} failed, 0 skipped`);
process.exitCode = failed > 0 ? 1 : 0;
