import type { FolderFile } from "../../index.ts";
import {
  EMPTY,
  type FoundFile,
  holdsElf,
  InputError,
  isAiff,
  isSndResource,
  isWav,
} from "../../roms-free/host/entries/media.ts";
import { didYouMean } from "../command.ts";
import { compiledIn } from "../files/code.ts";
import { openInput } from "../files/input.ts";
import { note, printable } from "../terminal.ts";

export interface ChosenApplication extends Pick<FoundFile, "name" | "resources" | "data"> {
  readonly folder: FolderFile[];
}

const UNKNOWN_TYPE = "????";
const LONGEST_LIST = 60;

const holds = (file: FoundFile, type: string): boolean => file.resources.some((resource) => resource.type === type);
const fold = (name: string): string => name.normalize("NFC").toLowerCase();

/** Where a file lies: its path without its own name, which may have a slash in it. */
function placeOf({ path, name }: FoundFile): string {
  const end = path.endsWith(name)
    ? path.length - name.length
    : Math.max(...[":", "/", "\\"].map((mark) => path.lastIndexOf(mark))) + 1;
  return path.slice(0, end);
}

/** A file that has only a resource fork is unpacked as `NAME.rsrc`, and may also have been called that. */
function namesOf({ name, data }: FoundFile): string[] {
  return data.length === 0 && /.\.rsrc$/.test(name) ? [name.replace(/\.rsrc$/, ""), name] : [name];
}

function folderOf(application: FoundFile, files: readonly FoundFile[]): FolderFile[] {
  const place = placeOf(application);
  const within = files.filter((file) => placeOf(file).startsWith(place));
  // A file's own name goes last, and so wins over another's guess.
  return within
    .flatMap((file) => {
      const folders = placeOf(file).slice(place.length).normalize("NFC").replace(/[/\\]/g, ":");
      const { data, resourceFork, type, creator } = file;
      return namesOf(file).map((name) => ({
        own: name === file.name,
        path: folders + name.replaceAll(":", "/"),
        data,
        resourceFork,
        type,
        creator,
      }));
    })
    .sort((a, b) => Number(a.own) - Number(b.own));
}

function refuse(path: string, files: readonly FoundFile[], problems: readonly string[]): never {
  if (problems.length > 0) throw new InputError(problems[0]);
  if (files.some((file) => holds(file, "snd ") || [isAiff, isWav, isSndResource].some((is) => is(file.data)))) {
    throw new InputError(`${path}: holds sound but no program; macsnd play plays it`);
  }
  throw new InputError(
    `${path}: not an application, for it has no 'CODE' resources; a ROM image's name ends in .rom, and a script's in .js or .ts`,
  );
}

/** By whole name, or by the end of its path where names repeat. Projects have 'CODE' too, and so types count. */
export function chooseApplication(path: string, wanted: string | undefined): ChosenApplication {
  const { files, problems } = openInput(path);
  if (files.length === 1 && holdsElf(files[0])) {
    return { name: files[0].name, resources: compiledIn(files, "app") ?? [], data: EMPTY, folder: [] };
  }
  const pathsOf = (file: FoundFile): string[] =>
    namesOf(file).map((name) => placeOf(file).replace(/[/\\]/g, ":") + name);
  const matches = (file: FoundFile): boolean =>
    wanted === undefined || pathsOf(file).some((each) => `:${fold(each)}`.endsWith(`:${fold(wanted)}`));
  function programsAmong(candidates: readonly FoundFile[]): FoundFile[] {
    const typed = candidates.filter((file) => file.type === "APPL" && holds(file, "CODE"));
    const untyped = candidates.filter((file) => file.type === UNKNOWN_TYPE && holds(file, "CODE"));
    return typed.length + untyped.length > 0
      ? [...typed, ...untyped]
      : candidates.filter((file) => holds(file, "CODE"));
  }

  const found = programsAmong(files.filter(matches));
  const [first] = found;
  if (first !== undefined && (wanted !== undefined || found.length === 1)) {
    if (found.length > 1) note(printable(`${found.length} applications have that name; running ${first.path}`));
    return { name: namesOf(first)[0], resources: first.resources, data: first.data, folder: folderOf(first, files) };
  }
  const all = programsAmong(files);
  if (all.length === 0) refuse(path, files, problems);
  const plain = all.map((file) => namesOf(file)[0]);
  const names = all.map((file, index) =>
    plain.indexOf(plain[index]) === plain.lastIndexOf(plain[index])
      ? plain[index]
      : pathsOf(file)[0].split(":").slice(-2).join(":"),
  );
  const list =
    names
      .slice(0, LONGEST_LIST)
      .map((name) => JSON.stringify(name))
      .join(", ") + (names.length > LONGEST_LIST ? ", …" : "");
  const cause =
    wanted === undefined
      ? `holds ${all.length} applications.`
      : `has no application "${wanted}".${didYouMean(wanted, plain)}`;
  throw new InputError(printable(`${path}: ${cause} Choose with --app: ${list}`));
}
