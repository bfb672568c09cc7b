import { DEFAULT_RATE } from "../../roms-free/host/entries/machine.ts";
import { InputError } from "../../roms-free/host/entries/media.ts";
import {
  checkReplaceable,
  type Golden,
  type GoldenFiles,
  goldenFiles,
  readGolden,
  writeGolden,
} from "../goldens/golden.ts";
import { clearMismatch, findMismatch, type Mismatch, reportMismatch } from "../goldens/mismatch.ts";
import type { MachineFlags } from "../session/options.ts";
import type { Run } from "../session/run.ts";
import { FAILED, note, printableLines, printFailure } from "../terminal.ts";

interface Judgement {
  readonly file: string;
  readonly result: "same" | "different" | "written";
  readonly mismatch?: Mismatch;
}

/** What `--expect` asks of a run. */
export class Expectation {
  private readonly paths: GoldenFiles;
  /** Undefined when it is to be written. */
  private readonly golden: Golden | undefined;

  constructor(
    name: string,
    update: boolean,
    private readonly options: MachineFlags,
  ) {
    this.paths = goldenFiles(name);
    if (update) checkReplaceable(this.paths);
    this.golden = update ? undefined : readGolden(this.paths);
    if (!update && !this.golden) throw new InputError(`${this.paths.wav}: there is no such golden; --update writes it`);
  }

  /** No other output may have these names. */
  get files(): string[] {
    return Object.values(this.paths);
  }

  /** Listens from now on, and returns the function that judges what was heard. */
  follow(run: Run): () => Judgement {
    const { paths, golden, options } = this;
    const rate = golden?.tap === "line" ? golden.rate : (options.rate ?? DEFAULT_RATE);
    const listener = run.desk.listener({ rate });
    return (): Judgement => {
      const heard = listener.take();
      const mismatch = golden && findMismatch(golden, heard);
      if (golden && mismatch) {
        const report = printableLines(reportMismatch(paths, golden, heard, mismatch).join("\n"));
        printFailure(report);
        process.exitCode = FAILED;
        return { file: paths.wav, result: "different", mismatch };
      }
      clearMismatch(paths);
      if (golden) return { file: paths.wav, result: "same" };
      writeGolden(paths, heard, options.tap ?? "dac");
      note(`wrote ${paths.wav} and ${paths.record}`);
      return { file: paths.wav, result: "written" };
    };
  }
}
