// Which route a manifest goes to. The gateway reads it properly, and refuses one at the wrong route.
const ROUTES = new Map([['ScheduledSparkApplication', 'schedules'], ['SparkQueue', 'queues']]);

export function routeOf(manifest) {
  return ROUTES.get(kindOf(manifest)) ?? 'applications';
}

// An owner reference has a kind too, so in YAML the least indented one counts.
function kindOf(manifest) {
  try {
    return JSON.parse(manifest).kind;
  } catch {
    const lines = [...manifest.matchAll(/^( *)["']?kind["']? *: *["']?(\w+)/gm)].sort((one, other) => one[1].length - other[1].length);
    return lines[0]?.[2] ?? manifest.match(/\bkind["']? *: *["']?(\w+)/)?.[1];
  }
}
