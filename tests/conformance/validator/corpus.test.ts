// The manifest's notes come from a separate parser.
import { expect, test } from "vitest";
import type { FileSubject } from "../../../bin/validate/job.ts";
import { macsnd } from "../../bin/macsnd.ts";
import { CORPUS, readManifest, withShared } from "../shared.ts";

withShared("validating the corpus", () => {
  const { files }: { files: { path: string; sounds: { id: number | null; note: string | null }[] }[] } = readManifest();

  test("every 'snd ' of the corpus gets the findings that its oddities call for", () => {
    const result = macsnd(["validate", ".", "--json"], { cwd: CORPUS });
    const { subjects, failures }: { subjects: FileSubject[]; failures: string[] } = result.json();
    expect([result.status, failures]).toEqual([1, []]);

    for (const { path, sounds } of files) {
      const expected = sounds.flatMap(({ id, note }) => {
        const oddities = { "SND-18": /format 2/, "SND-9": /loop .* out of range/ };
        return id === null
          ? []
          : { id, rules: Object.entries(oddities).flatMap(([rule, sign]) => (sign.test(note ?? "") ? rule : [])) };
      });
      const actual = subjects
        .filter(({ file }) => file === path || file.startsWith(`${path}:`))
        .map(({ name, findings }) => ({
          id: Number(name.split(" ")[2]),
          // The manifest says nothing of attributes.
          rules: findings.map(({ rule }) => rule).filter((rule) => rule !== "SND-20"),
        }));
      expect(actual, path).toEqual(expected);
    }
    expect(subjects).toHaveLength(files.flatMap(({ sounds }) => sounds).filter(({ id }) => id !== null).length);
  });
});
