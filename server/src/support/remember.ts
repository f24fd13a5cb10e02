/** The map's value for the key, which is computed and stored the first time. */
export function remember<K, V>(map: Map<K, V>, key: K, compute: () => V): V {
  if (!map.has(key)) map.set(key, compute());
  return map.get(key) as V;
}
