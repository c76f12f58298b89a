import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import path from "node:path";
import { installed, project } from "./project.js";

/** A small package that has its own version, and forwards to a real compiler. */
function tarball(version, compiler) {
  const folder = project({
    "package/package.json": { name: "typescript", version, scripts: { postinstall: "exit 1" } },
    "package/lib/typescript.js":
      compiler === "unrunnable"
        ? 'throw new Error("does not load");'
        : `module.exports = require(${JSON.stringify(installed(compiler))});`,
  });
  return execFileSync("tar", ["-czf", "-", "package"], { cwd: folder });
}

/** Its install script would fail, if it were run. */
function packageTarball(name, version, { types, ...manifest }) {
  const folder = project({
    "package/package.json": { name, version, types: "index.d.ts", scripts: { postinstall: "exit 1" }, ...manifest },
    "package/index.d.ts": types,
  });
  return execFileSync("tar", ["-czf", "-", "package"], { cwd: folder });
}

/** `packages` maps each name to its releases, oldest first, and each of those to its `types` and its manifest's fields. */
export function startPackageRegistry(packages) {
  return serve((registry, { url }, response) => {
    const [, name, version] = /^\/([^/]+)(?:\/-\/(.+)\.tgz)?$/.exec(url) ?? [];
    const releases = packages[name];
    if (!releases) return response.writeHead(404).end("{}");
    if (version) {
      registry.downloads.push(`${name}@${version}`);
      return response.end(packageTarball(name, version, releases[version]));
    }
    const versions = Object.entries(releases).map(([each, { types, ...manifest }]) => [
      each,
      { name, version: each, ...manifest, dist: { tarball: `${registry.url}${name}/-/${each}.tgz` } },
    ]);
    response.setHeader("content-type", "application/json");
    response.end(
      JSON.stringify({ name, "dist-tags": { latest: versions.at(-1)[0] }, versions: Object.fromEntries(versions) }),
    );
  });
}

/** A registry on loopback. `builds` maps each version to a compiler alias, to "unrunnable" or to "absent". */
export function startRegistry(builds, tags = {}, time = undefined) {
  return serve(async (registry, request, response) => {
    registry.authorizations.push(request.headers.authorization);
    const version = /^\/typescript\/-\/(.+)\.tgz$/.exec(request.url)?.[1];
    if (request.url === "/typescript") {
      const describe = (name) => [
        name,
        { name: "typescript", version: name, dist: { tarball: `${registry.url}typescript/-/${name}.tgz` } },
      ];
      const versions = Object.fromEntries(Object.keys(builds).map(describe));
      response.setHeader("content-type", "application/json");
      response.end(JSON.stringify({ name: "typescript", "dist-tags": tags, versions, time }));
    } else if (builds[version] && builds[version] !== "absent") {
      registry.downloads.push(version);
      await registry.onDownload?.();
      response.end(tarball(version, builds[version]));
    } else {
      response.writeHead(404).end("{}");
    }
  });
}

async function serve(answer) {
  const registry = { downloads: [], authorizations: [], onDownload: undefined };
  const server = createServer((request, response) => answer(registry, request, response));
  await once(server.listen(0, "127.0.0.1"), "listening");
  registry.url = `http://127.0.0.1:${server.address().port}/`;
  registry.stop = () => {
    server.close();
    server.closeAllConnections();
  };

  // Nothing of the machine's own npm settings may apply.
  const home = project({ user: "", global: "" });
  const inherited = Object.keys(process.env).filter((name) => /^npm_config_|_proxy$/i.test(name));
  registry.env = {
    ...Object.fromEntries(inherited.map((name) => [name, undefined])),
    npm_config_offline: undefined,
    npm_config_userconfig: path.join(home, "user"),
    npm_config_globalconfig: path.join(home, "global"),
    npm_config_cache: path.join(home, "npm"),
    npm_config_registry: registry.url,
    RECURSE_BENCH_CACHE: path.join(home, "compilers"),
  };
  return registry;
}
