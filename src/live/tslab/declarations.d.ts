/** The type declarations that cells are checked against, by path. scripts/bundle-live.js makes it. */
declare module "greenbook:declarations" {
  const declarations: Record<string, string>;
  export default declarations;
}

declare module "node-inspect-extracted" {
  export function format(...values: unknown[]): string;
}
