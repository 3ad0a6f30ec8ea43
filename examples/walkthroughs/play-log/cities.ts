const CITY_BY_NETWORK = new Map([
  ["192.0.2", "Leeds"],
  ["198.51.100", "York"],
]);

export function cityOf(address: string): string | null {
  return CITY_BY_NETWORK.get(address.slice(0, address.lastIndexOf("."))) ?? null;
}
