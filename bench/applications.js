// Small applications on published libraries, each with a line that fails or is slow. Installing them needs the network.
import path from "node:path";
import { execa } from "execa";
import { writeText } from "../dist/support/files.js";

const lines = (count, write) => Array.from({ length: count }, (_, at) => write(at)).join("\n");
const REACT = { react: "18.2.0", "@types/react": "18.2.0" };

export const APPLICATIONS = [
  {
    name: "a circle of two tables",
    line: 2,
    packages: { typescript: "5.6.3", "drizzle-orm": "0.41.0" },
    text: `import { integer, pgTable, serial } from "drizzle-orm/pg-core";
export const shops = pgTable("shops", { id: serial("id"), owner: integer("owner").references(() => owners.id) });
export const owners = pgTable("owners", { id: serial("id"), shop: integer("shop").references(() => shops.id) });`,
  },
  {
    name: "a package's Json in a draft",
    line: 5,
    packages: { typescript: "5.3.3", "@metamask/utils": "8.3.0", immer: "9.0.21" },
    text: `import type { Json } from "@metamask/utils";
import { produce } from "immer";
export const remember = (prefs: { extras: Record<string, Json> }, value: Json) =>
  produce(prefs, (draft) => {
    draft.extras.last = value;
  });`,
  },
  {
    name: "a newer release of a package",
    line: 2,
    packages: {
      typescript: "4.4.2",
      "react-clock": "4.1.0",
      ...REACT,
      csstype: "3.1.1",
      "@types/prop-types": "15.7.5",
      "@types/scheduler": "0.16.2",
    },
    options: { moduleResolution: "node" },
    text: `import Clock from "react-clock";
export const Wall = () => <Clock value={new Date()} hourHandLength={50} />;`,
  },
  {
    name: "a hang from two copies",
    line: 4,
    seconds: 40,
    packages: { typescript: "5.9.3", "@modelcontextprotocol/sdk": "1.23.0", zod: "3.25.76" },
    options: { module: "commonjs", moduleResolution: "node" },
    text: `import { McpServer } from "@modelcontextprotocol/sdk/server/mcp.js";
import { z } from "zod";
const server = new McpServer({ name: "notes", version: "1.0.0" });
server.registerTool("find", { inputSchema: { words: z.array(z.string()), page: z.number().optional() } }, async () => ({ content: [] }));`,
  },
  {
    name: "a slow component",
    line: 3,
    seconds: 30,
    packages: { typescript: "5.8.3", "@mui/material": "6.4.8", ...REACT },
    text: `import { Typography } from "@mui/material";
type Heading = keyof JSX.IntrinsicElements;
export const Title = ({ level }: { level: Heading }) => <Typography component={level}>Orders</Typography>;`,
  },
  {
    name: "a slow query",
    line: 3,
    seconds: 30,
    packages: { typescript: "5.8.3", kysely: "0.27.6" },
    text: `import type { Generated, Kysely } from "kysely";
declare const db: Kysely<Schema>;
export const count = (table: keyof Schema) => db.selectFrom(table).select((eb) => eb.fn.countAll().as("n")).where("id", ">", 0);
interface Schema {
${lines(60, (table) => `  t${table}: { id: Generated<number>; ${lines(12, (column) => `t${table}c${column}: string;`)} };`)}
}`,
  },
];

export async function installApplication(folder, { packages, options, text }) {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    esModuleInterop: true,
    target: "es2020",
    module: "esnext",
    moduleResolution: "bundler",
    jsx: "react-jsx",
    types: [],
    ...options,
  };
  writeText(path.join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions }));
  writeText(path.join(folder, "package.json"), JSON.stringify({ dependencies: packages }));
  writeText(path.join(folder, "app.tsx"), `${text}\n`);
  await execa("npm", ["install", "--legacy-peer-deps", "--ignore-scripts", "--no-audit"], { cwd: folder });
  return folder;
}
