/** Remembers the result of `make` for each list of arguments, which are told apart by their text. */
export function memoize<Keys extends readonly (string | number | boolean)[], Result>(
  make: (...keys: Keys) => Result,
): (...keys: Keys) => Result {
  const results = new Map<string, Result>();
  return (...keys) => cached(results, keys.join(), () => make(...keys));
}

/** The entry of a map, made and stored first if it is missing. */
export function cached<Key, Entry>(
  map: { get(key: Key): Entry | undefined; set(key: Key, entry: Entry): unknown },
  key: Key,
  make: () => NoInfer<Entry>,
): Entry {
  let entry = map.get(key);
  if (entry === undefined) {
    entry = make();
    map.set(key, entry);
  }
  return entry;
}
