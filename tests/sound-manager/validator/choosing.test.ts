// What is in a file that is not the validator's to judge.
import { expect, test } from "vitest";
import { ByteWriter, fromHex } from "../../../emulator/media/bytes.ts";
import { writeResourceFork } from "../../../emulator/media/resource-fork.ts";
import { resourcesInImage } from "../../../roms-free/68k/image.ts";
import { validate } from "../../../roms-free/host/validate.ts";
import { bootForValidation } from "../../../roms-free/host/validation-boot.ts";
import { materialOf } from "../../../roms-free/host/validator/materials.ts";
import { examine } from "../../../roms-free/host/validator/validate.ts";
import { openFile } from "../../../sound-manager/files/library.ts";
import { image } from "./utility.image.ts";

const unchecked = (reason: RegExp) => [
  {
    findings: [],
    passed: [],
    notChecked: expect.arrayContaining([expect.objectContaining({ reason: expect.stringMatching(reason) })]),
  },
];

test("a driver of another kind is not checked, unless the user insists", () => {
  // Control and Status only; every entry is the RTS after the name.
  const data = fromHex(`4c00000000000000${"001a".repeat(5)}062e566964656f004e75`);
  const video = [{ type: "DRVR", id: 120, name: ".Video", attributes: 0, data }];
  expect(validate(video).subjects).toMatchObject(unchecked(/sound input driver/));
  expect(validate(video, { as: "driver" }).findings[0].rule).toBe("DRVR-1");
});

test("a component of another kind is not checked", () => {
  const resources = resourcesInImage(image).map((resource) =>
    resource.type === "thng"
      ? { ...resource, data: new ByteWriter().bytes(fromHex("696d6463")).bytes(resource.data.subarray(4)).finish() }
      : resource,
  );
  expect(validate(resources).subjects).toMatchObject(unchecked(/'imdc'/));
});

test("code that cannot be expanded is not called missing", () => {
  // The header of a compressed resource that names 'dcmp' 99.
  const data = fromHex("a89f6572001209010000010000630000000000000000");
  const fork = writeResourceFork(
    resourcesInImage(image).map((one) => (one.type === "sift" ? { ...one, attributes: 1, data } : one)),
  );
  const [file] = openFile(fork, "Codec").files;
  expect(examine(bootForValidation, materialOf(file, undefined))).toMatchObject(unchecked(/'sift' 200.*expanded/));
});
