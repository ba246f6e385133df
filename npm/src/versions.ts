export function isAtLeast(version: string, minimum: string): boolean {
  return version.localeCompare(minimum, "en", { numeric: true }) >= 0;
}

/**
 * Refuses a host that is too old for its plugin. The manifest cannot say so: npm enforces the range of an optional peer
 * whenever that package is present, and would stop the install of someone who wants only the command.
 */
export function requireHost(name: string, version: string | undefined, minimum: string): void {
  if (version !== undefined && isAtLeast(version, minimum)) return;
  throw new Error(`huelint's plugin needs ${name} ${minimum} or later; upgrade it, or run \`huelint check\` instead`);
}
