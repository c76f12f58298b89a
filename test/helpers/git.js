import { execa } from "execa";
import { project } from "./project.js";

const SETTINGS = [
  "user.name=Test",
  "user.email=test@example.com",
  "commit.gpgsign=false",
  "protocol.file.allow=always",
];

export const git = (cwd, ...args) =>
  execa("git", [...SETTINGS.flatMap((setting) => ["-c", setting]), ...args], { cwd });

export async function commit(folder) {
  await git(folder, "add", "-A");
  await git(folder, "commit", "-m", "A step");
}

/** A new project whose files are committed on `main`. */
export async function repository(files) {
  const folder = project(files);
  await git(folder, "init", "-b", "main");
  await commit(folder);
  return folder;
}
