const MAKERS = Symbol("makers");

type Makers<L> = { readonly [Name in keyof L]: () => L[Name] };
type Holder = { readonly [MAKERS]: Record<string, () => unknown> };

/** Shared by all objects: a getter of a machine's own would keep that machine from being collected young. */
const getters: Record<string, (this: Holder) => unknown> = {};

/** Gives `target` members of its own, so that spreading it finds them. Each is asked for when it is read. */
export function withLazyMembers<T extends object, L>(
  target: T,
  makers: Makers<L>,
  hidden: readonly (keyof L)[] = [],
): T & L {
  Object.defineProperty(target, MAKERS, { value: makers });
  for (const name in makers) {
    getters[name] ??= function (): unknown {
      return this[MAKERS][name]();
    };
    Object.defineProperty(target, name, { get: getters[name], enumerable: !hidden.includes(name), configurable: true });
  }
  return target as T & L;
}
