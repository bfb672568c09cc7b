import type { FolderFile } from "../../index.ts";
import {
  EMPTY,
  type FoundFile,
  holdsElf,
  InputError,
  isAiff,
  isSndResource,
  isWav,
  nameDecoder,
  redecode,
  UNKNOWN_TYPE,
} from "../../roms-free/host/entries/media.ts";
import { didYouMean } from "../command.ts";
import { compiledIn } from "../files/code.ts";
import { openInput } from "../files/input.ts";
import { note, printable } from "../terminal.ts";

export interface ChosenApplication extends Pick<FoundFile, "name" | "resources" | "data"> {
  readonly folder: FolderFile[];
}

const LONGEST_LIST = 60;

const holds = (file: FoundFile, type: string): boolean => file.resources.some((resource) => resource.type === type);
const fold = (name: string): string => name.normalize("NFC").toLowerCase();

/** Where a file lies: its path without its own name, which may have a slash in it. */
function folderPathOf({ path, name }: FoundFile): string {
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
  const place = folderPathOf(application);
  const within = files.filter((file) => folderPathOf(file).startsWith(place));
  // A file's own name goes last, and so wins over another's guess.
  return within
    .flatMap((file) => {
      const folders = folderPathOf(file).slice(place.length).normalize("NFC").replace(/[/\\]/g, ":");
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

/** Projects have 'CODE' too, and so types count. */
function programsAmong(files: readonly FoundFile[]): FoundFile[] {
  const withCode = files.filter((file) => holds(file, "CODE"));
  const likely = ["APPL", UNKNOWN_TYPE].flatMap((type) => withCode.filter((file) => file.type === type));
  return likely.length > 0 ? likely : withCode;
}

/** The ways to a file, each as its folders and one of its names. */
function pathsOf(file: FoundFile): string[] {
  return namesOf(file).map((name) => folderPathOf(file).replace(/[/\\]/g, ":") + name);
}

/** What `--app` takes for each: its name, with its folder where names repeat. */
function choicesAmong(programs: readonly FoundFile[]): string[] {
  const names = programs.map((file) => namesOf(file)[0]);
  const repeats = (name: string): boolean => names.indexOf(name) !== names.lastIndexOf(name);
  return names.map((name, index) =>
    repeats(name) ? pathsOf(programs[index])[0].split(":").slice(-2).join(":") : name,
  );
}

/** By whole name, or by the end of its path. Only people see names in `encoding`: the program gets them as stored. */
export function chooseApplication(path: string, wanted: string | undefined, encoding?: string): ChosenApplication {
  const { files, problems } = openInput(path);
  if (files.length === 1 && holdsElf(files[0])) {
    return { name: files[0].name, resources: compiledIn(files, "app") ?? [], data: EMPTY, folder: [] };
  }
  const decode = encoding === undefined ? undefined : nameDecoder(encoding);
  const shown = (stored: string): string =>
    decode ? stored.replace(/[^:]+/g, (name) => redecode(name, decode)) : stored;
  const matches = (file: FoundFile): boolean =>
    wanted === undefined || pathsOf(file).some((each) => `:${fold(shown(each))}`.endsWith(`:${fold(wanted)}`));

  const found = programsAmong(files.filter(matches));
  const [first] = found;
  if (first !== undefined && (wanted !== undefined || found.length === 1)) {
    if (found.length > 1) note(`${found.length} applications have that name; running ${shown(first.path)}`);
    return { name: namesOf(first)[0], resources: first.resources, data: first.data, folder: folderOf(first, files) };
  }
  const all = programsAmong(files);
  if (all.length === 0) refuse(path, files, problems);
  const choices = choicesAmong(all).map((choice) => JSON.stringify(shown(choice)));
  const list = choices.length > LONGEST_LIST ? [...choices.slice(0, LONGEST_LIST), "…"] : choices;
  const names = all.map((file) => shown(namesOf(file)[0]));
  const cause =
    wanted === undefined
      ? `holds ${all.length} applications.`
      : `has no application "${wanted}".${didYouMean(wanted, names)}`;
  throw new InputError(printable(`${path}: ${cause} Choose with --app: ${list.join(", ")}`));
}
