import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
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
function packageTarball(name, version, { types = "export {};", deprecated, published, ...manifest }) {
  const folder = project({
    "package/package.json": { name, version, types: "index.d.ts", scripts: { postinstall: "exit 1" }, ...manifest },
    "package/index.d.ts": types,
  });
  return execFileSync("tar", ["-czf", "-", "package"], { cwd: folder });
}

const LONG_AGO = "2020-01-01T00:00:00.000Z";

/**
 * `packages` maps each name to its releases, oldest first, and each of those to its `types`, the date when it was
 * `published`, and its manifest's fields. With a `token`, a request that lacks it gets status 401.
 */
export function startPackageRegistry(packages, { token, tags = {} } = {}) {
  const tarballs = new Map();
  const tarballOf = (name, version) => {
    const key = `${name}@${version}`;
    if (!tarballs.has(key)) tarballs.set(key, packageTarball(name, version, packages[name][version]));
    return tarballs.get(key);
  };
  const describe = (registry, name, version) => {
    const { types, published, ...manifest } = packages[name][version];
    const tarball = `${registry.url}${name}/-/${name.split("/").at(-1)}-${version}.tgz`;
    const shasum = createHash("sha1").update(tarballOf(name, version)).digest("hex");
    return { name, version, ...manifest, dist: { tarball, shasum } };
  };
  return serve((registry, { url, headers }, response) => {
    const [name, file] = decodeURIComponent(url.slice(1)).split("/-/");
    registry.asked.push(name);
    response.setHeader("content-type", "application/json");
    if (token && headers.authorization !== `Bearer ${token}`) return response.writeHead(401).end("{}");
    const versions = Object.keys(packages[name] ?? {});
    const version = file?.slice(name.split("/").at(-1).length + 1, -".tgz".length);
    if (versions.length === 0 || (file && !versions.includes(version))) return response.writeHead(404).end("{}");
    if (file) {
      registry.downloads.push(`${name}@${version}`);
      response.setHeader("content-type", "application/octet-stream");
      return response.end(tarballOf(name, version));
    }
    const byVersion = (describeOne) => Object.fromEntries(versions.map((each) => [each, describeOne(each)]));
    response.end(
      JSON.stringify({
        name,
        "dist-tags": { latest: versions.findLast((each) => !each.includes("-")) ?? versions.at(-1), ...tags[name] },
        versions: byVersion((each) => describe(registry, name, each)),
        time: byVersion((each) => packages[name][each].published ?? LONG_AGO),
      }),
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
  const registry = { asked: [], downloads: [], authorizations: [], onDownload: undefined };
  const server = createServer((request, response) => answer(registry, request, response));
  await once(server.listen(0, "127.0.0.1"), "listening");
  registry.url = `http://127.0.0.1:${server.address().port}/`;
  registry.stop = () => {
    server.close();
    server.closeAllConnections();
  };

  // Nothing of the machine's own settings may apply.
  const home = project({
    user: "",
    global: "",
    ".yarnrc": `registry "${registry.url}"\ndisable-self-update-check true\n`,
  });
  const inherited = Object.keys(process.env).filter((name) => /^(?:p?npm_config|yarn)_|_proxy$/i.test(name));
  registry.env = {
    ...Object.fromEntries(inherited.map((name) => [name, undefined])),
    npm_config_offline: undefined,
    npm_config_userconfig: path.join(home, "user"),
    npm_config_globalconfig: path.join(home, "global"),
    npm_config_cache: path.join(home, "npm"),
    npm_config_registry: registry.url,
    pnpm_config_registry: registry.url,
    YARN_NPM_REGISTRY_SERVER: registry.url,
    YARN_UNSAFE_HTTP_WHITELIST: "127.0.0.1",
    HOME: home,
    ...Object.fromEntries(["CACHE", "CONFIG", "DATA", "STATE"].map((kind) => [`XDG_${kind}_HOME`, undefined])),
    RECURSE_BENCH_CACHE: path.join(home, "compilers"),
  };
  return registry;
}
