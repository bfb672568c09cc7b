// Where a file system has no forks, a resource fork travels in a second file: AppleDouble, or just the fork's bytes.
import { InputError } from "../errors.ts";
import { isAppleDouble, isAppleSingle, readAppleFile } from "./apple-double.ts";
import { EMPTY } from "./byte-source.ts";
import type { MacFile, Member } from "./mac-file.ts";
import { typeAndCreator, UNKNOWN_TYPE } from "./mac-file.ts";
import { isMacBinary } from "./macbinary.ts";
import { isResourceFork, readResourceMap } from "./resource-fork.ts";

type Path = readonly string[];

/** Basilisk II and SheepShaver, netatalk, and PC Exchange keep forks in folders of these names. */
const FORK_FOLDERS = [".rsrc", ".AppleDouble", "RESOURCE.FRK", "resource.frk"];
/** The two emulators keep each file's Finder information, which starts with its type and creator, in this one. */
const FINDER_FOLDER = ".finf";

/** Every place where the fork of the file at `path` might be. */
export function sidecarPaths(path: Path): Path[] {
  const folders = path.slice(0, -1);
  const name = path[path.length - 1];
  return [
    ...[`._${name}`, `%${name}`, `${name}.rsrc`].map((sidecar) => [...folders, sidecar]),
    ...[...FORK_FOLDERS, FINDER_FOLDER].map((folder) => [...folders, folder, name]),
    // The Finder's ZIPs repeat the whole tree under __MACOSX, which may have been unpacked at any level.
    ...path.slice(-32).map((_, up) => [...folders.toSpliced(folders.length - up, 0, "__MACOSX"), `._${name}`]),
  ];
}

/** The sidecar as a file with a resource fork and no data, if it is one. */
function asFork({ path, open }: Member): MacFile | null {
  const sidecar = open();
  if (path.at(-2) === FINDER_FOLDER && sidecar.data.length >= 8 && sidecar.data.length <= 32) {
    return { ...sidecar, ...typeAndCreator(sidecar.data.read(0, 8)), data: EMPTY };
  }
  if (isAppleDouble(sidecar.data)) return readAppleFile(sidecar.data, sidecar.name);
  return isResourceFork(sidecar.data) ? { ...sidecar, data: EMPTY, resourceFork: sidecar.data } : null;
}

/** macOS drops `._` files with a blank fork, or just an icon, beside anything. They must not hide a better one. */
function worth({ resourceFork }: MacFile): number {
  try {
    const entries = readResourceMap(resourceFork);
    return entries.length === 0 ? 0 : entries.some(({ type }) => type === "snd ") ? 3 : 2;
  } catch (error) {
    if (error instanceof InputError) return 1; // kept, so that the damage is reported
    throw error;
  }
}

/** The file with the best of its sidecars as its resource fork, and the sidecars that hold something else. */
export function attachFork(file: MacFile, sidecars: readonly Member[]): { file: MacFile; unused: Member[] } {
  // `Name.rsrc` beside a `Name` that brings its own fork is another copy, not the other half.
  const complete = isResourceFork(file.data) || isMacBinary(file.data) || isAppleSingle(file.data);
  const forks = sidecars.map((sidecar) => {
    try {
      const fork = complete && sidecar.path.at(-1) === `${file.name}.rsrc` ? null : asFork(sidecar);
      return { sidecar, fork, worth: fork ? worth(fork) : 0 };
    } catch (error) {
      // A broken sidecar is the whole story only when the file has nothing of its own.
      if (!(error instanceof InputError) || (file.data.length === 0 && sidecars.length === 1)) throw error;
      return { sidecar, fork: null, worth: 0 };
    }
  });
  const best = forks.filter((each) => each.worth > 0).sort((a, b) => b.worth - a.worth)[0]?.fork;
  const { type, creator } = forks.find(({ fork }) => fork && fork.type !== UNKNOWN_TYPE)?.fork ?? file;
  const unused = forks.filter(
    ({ fork, worth }) => !fork || (worth > 0 && fork.resourceFork.length !== best?.resourceFork.length),
  );
  return {
    file: { ...file, type, creator, resourceFork: best?.resourceFork ?? file.resourceFork },
    unused: unused.map(({ sidecar }) => sidecar),
  };
}

/** Sorts the files of a tree into those that stand by themselves and, for each, those named as its sidecars. */
export function groupSidecars<T extends { readonly path: Path }>(files: readonly T[]): Map<T, T[]> {
  const byPath = new Map(files.map((file) => [file.path.join("/"), file]));
  const groups = new Map(files.map((file): [T, T[]] => [file, []]));
  // A sidecar's path is longer than its file's, so this order settles each file before its sidecars.
  for (const file of files.toSorted((a, b) => a.path.join("/").length - b.path.join("/").length)) {
    for (const path of groups.has(file) ? sidecarPaths(file.path) : []) {
      const sidecar = byPath.get(path.join("/"));
      if (sidecar !== undefined && groups.delete(sidecar)) groups.get(file)?.push(sidecar);
    }
  }
  return groups;
}

/** The files of a tree with their forks put back. */
export function pairForks(members: readonly Member[]): Member[] {
  return [...groupSidecars(members)].flatMap(([member, sidecars]) => {
    if (sidecars.length === 0) return [member];
    try {
      const { file, unused } = attachFork(member.open(), sidecars);
      return [{ path: member.path, open: (): MacFile => file }, ...unused];
    } catch (error) {
      if (error instanceof InputError) return [member, ...sidecars]; // each reports its own damage when opened
      throw error;
    }
  });
}
