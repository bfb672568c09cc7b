// Rez's directives: macros without arguments, conditionals, and `#include` of a file that lies beside the text.
import type { InputError } from "../errors.ts";
import { checkSize, MAX_IN_MEMORY } from "./limits.ts";
import type { Neighbours } from "./mac-file.ts";
import { RezReader } from "./rez-expression.ts";
import { END, RezScanner, type RezToken, type TokenSource } from "./rez-tokens.ts";
import { readText } from "./text.ts";

const MAX_INCLUDES = 100;
const MAX_MACRO_DEPTH = 64;
/** Macros that name each other twice would otherwise double the text at each step. */
const MAX_MACRO_TOKENS = 1_000_000;

/** `:Sounds:Ping` and `Sounds/Ping` are both a file in a folder. */
export function rezPath(name: string): string[] {
  return name.replace(/^:|^\.\//, "").split(/[:/]/);
}

function tokensOf(text: string): RezToken[] {
  const scanner = new RezScanner(text, false);
  const tokens: RezToken[] = [];
  for (let token = scanner.next(); token !== END; token = scanner.next()) tokens.push(token);
  return tokens;
}

/** "taken" is a conditional that has had its true branch, or that lies within a false one. */
type Branch = "reading" | "waiting" | "taken";

export class RezPreprocessor implements TokenSource {
  private readonly scanners: RezScanner[];
  private readonly macros = new Map<string, readonly RezToken[]>();
  private readonly branches: Branch[] = [];
  private readonly included = new Set<string>();
  private includedSize = 0;
  /** The rest of a macro, last token first. */
  private pending: RezToken[] = [];
  private macroTokens = 0;

  constructor(
    text: string,
    private readonly neighbours: Neighbours,
  ) {
    this.scanners = [new RezScanner(text)];
    for (const [name, value] of Object.entries({ rez: 1, derez: 0, true: 1, false: 0 })) this.define(name, value);
  }

  define(name: string, value: number): void {
    this.macros.set(name, [{ kind: "number", value }]);
  }

  error(problem: string): InputError {
    return this.scanners[0].error(this.scanners.length > 1 ? `in the included file: ${problem}` : problem);
  }

  next(): RezToken {
    for (;;) {
      const pending = this.pending.pop();
      if (pending) return pending;
      const skipping = (this.branches.at(-1) ?? "reading") !== "reading";
      const token = this.scanners[this.scanners.length - 1].next(skipping);
      if (token.kind === "directive") this.obey(token.text, skipping);
      else if (token === END && this.scanners.length > 1) this.scanners.pop();
      else if (token === END && this.branches.splice(0).length > 0) throw this.error("an #if has no #endif");
      else if (skipping && token !== END) continue;
      else if (token.kind === "word" && this.macros.has(token.text)) this.pending = this.expand([token]).reverse();
      else return token;
    }
  }

  private expand(tokens: readonly RezToken[], within: readonly string[] = [], out: RezToken[] = []): RezToken[] {
    for (const token of tokens) {
      this.macroTokens += "bytes" in token ? 1 + (token.bytes.length >> 4) : 1;
      if (this.macroTokens > MAX_MACRO_TOKENS || within.length > MAX_MACRO_DEPTH) {
        throw this.error("the macros expand beyond the limit");
      }
      const body = token.kind === "word" && !within.includes(token.text) ? this.macros.get(token.text) : undefined;
      if (body && token.kind === "word") this.expand(body, [...within, token.text], out);
      else out.push(token);
    }
    return out;
  }

  private obey(line: string, skipping: boolean): void {
    const [start, word, name] = /^#\s*(\w*)\s*(\w*)/.exec(line) ?? ["", "", ""];
    const [directive, macro] = [word.toLowerCase(), name.toLowerCase()];
    const holds = (): boolean =>
      directive.endsWith("def")
        ? this.macros.has(macro) === (directive === "ifdef")
        : this.condition(line.slice(start.length - name.length));
    const last = this.branches.length - 1;
    if (["if", "ifdef", "ifndef"].includes(directive)) {
      this.branches.push(skipping ? "taken" : "waiting");
      if (!skipping && holds()) this.branches[last + 1] = "reading";
    } else if ((directive === "else" || directive === "elif") && last >= 0) {
      if (this.branches[last] !== "waiting") this.branches[last] = "taken";
      else if (directive === "else" || holds()) this.branches[last] = "reading";
    } else if (directive === "endif") this.branches.pop();
    else if (skipping) return;
    else if (directive === "undef") this.macros.delete(macro);
    else if (directive === "include") this.include(/["<]([^"<>]+)[">]/.exec(line)?.[1] ?? "");
    else if (directive === "define" && line[start.length] !== "(")
      this.macros.set(macro, tokensOf(line.slice(start.length)));
  }

  /** As in C, a word that is no macro counts as 0. */
  private condition(text: string): boolean {
    const settled = text.replace(/\bdefined\b\s*(?:\(\s*(\w+)\s*\)|(\w+))/gi, (_, inner?: string, bare?: string) =>
      this.macros.has((inner ?? bare ?? "").toLowerCase()) ? " 1 " : " 0 ",
    );
    const tokens = this.expand(tokensOf(settled)).reverse();
    const reader = new RezReader({ next: () => tokens.pop() ?? END, error: (problem) => this.error(problem) });
    reader.advance();
    return reader.expression(() => 0) !== 0;
  }

  /** Apple's own headers are seldom at hand, and the one template that matters is built in. */
  private include(name: string): void {
    if (this.included.has(name) || this.included.size >= MAX_INCLUDES) return;
    this.included.add(name);
    const file = this.neighbours.find(rezPath(name));
    if (file === null) return;
    this.includedSize += file.data.length;
    checkSize(this.includedSize, MAX_IN_MEMORY, "the included text");
    this.scanners.push(new RezScanner(readText(file.data)));
  }
}
