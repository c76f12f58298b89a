// A real project: the sources that react-admin 5.4.0 publishes. Installing it needs the network.
import { cpSync } from "node:fs";
import path from "node:path";
import { execa } from "execa";
import { writeText } from "../dist/support/files.js";

export const SLOWEST_LINE = "ra-ui-materialui/input/ImageInput.tsx:5";

const SOURCES = ["ra-core", "ra-ui-materialui"];

/** The versions in that release's lockfile, for the packages whose types it uses. */
const PACKAGES = {
  "@emotion/react": "11.7.1",
  "@emotion/styled": "11.6.0",
  "@mui/icons-material": "5.15.20",
  "@mui/material": "5.15.20",
  "@mui/styled-engine": "5.15.14",
  "@mui/system": "5.15.20",
  "@mui/types": "7.2.14",
  "@mui/utils": "5.15.20",
  "@tanstack/react-query": "5.47.0",
  "@types/dompurify": "3.0.2",
  "@types/lodash": "4.14.194",
  "@types/node": "20.10.7",
  "@types/react": "18.3.3",
  "@types/react-dom": "18.3.0",
  "@types/react-is": "18.3.0",
  "@types/react-transition-group": "4.4.10",
  csstype: "3.1.3",
  "ra-core": "5.4.0",
  "ra-ui-materialui": "5.4.0",
  react: "18.3.1",
  "react-dom": "18.3.1",
  "react-hook-form": "7.53.0",
  "react-router": "6.25.1",
  "react-router-dom": "6.25.1",
  typescript: "5.6.3",
};

const TSCONFIG = {
  compilerOptions: {
    target: "es5",
    module: "commonjs",
    moduleResolution: "node",
    lib: ["es2017", "dom"],
    jsx: "react",
    strictNullChecks: true,
    esModuleInterop: true,
    skipLibCheck: true,
    noEmit: true,
    paths: { "ra-core": ["./ra-core"] },
  },
  include: SOURCES,
};

const isShipped = (file) => !/\.(?:spec|stories)\.\w+$/.test(file);

export async function installReactAdmin(folder) {
  writeText(path.join(folder, "package.json"), JSON.stringify({ dependencies: PACKAGES }));
  writeText(path.join(folder, "tsconfig.json"), JSON.stringify(TSCONFIG));
  await execa("npm", ["install", "--legacy-peer-deps", "--ignore-scripts", "--no-audit"], { cwd: folder });
  for (const name of SOURCES) {
    const published = path.join(folder, "node_modules", name, "src");
    cpSync(published, path.join(folder, name), { recursive: true, filter: isShipped });
  }
  return folder;
}
