// Lets `npm start`, `npm test` and `npm pack` work on a fresh clone. An installed package has no lock file.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

const root = new URL("..", import.meta.url);
const has = (path) => existsSync(new URL(path, root));

if (has("package-lock.json") && !has("node_modules/vitest")) {
  // The npm that is running may pass on its own flags and prefix, and may need standard output for its answer.
  const command = "npm ci --include=dev --no-audit --no-fund --no-dry-run --no-global --no-json --prefix .";
  const env = { ...process.env, MACSND_INSTALLING: "1" };
  const { status } = spawnSync(command, { cwd: fileURLToPath(root), env, shell: true, stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}
