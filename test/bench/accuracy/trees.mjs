// Source trees, each one commit with its compilation database. A tree is { name, folder, files, flags }.
import fs from "node:fs";
import path from "node:path";
import picomatch from "picomatch";
import { missingPackages, queue, run } from "./programs.mjs";
import { digest } from "./store.mjs";

/** Something that a row needs is not on this machine. The row is shown as not analyzed, and the others go on. */
export class Unavailable extends Error {}

/** The git directory of OWNER/NAME, under one of the folders. */
function findRepository(folders, repository) {
  const names = [repository, repository.replace("/", "+"), repository.split("/").at(-1)];
  const found = folders
    .flatMap((folder) => names.flatMap((name) => [name, `${name}.git`].map((each) => path.resolve(folder, each))))
    .flatMap((place) => [".git", ".", "repo/.git", "repo"].map((inner) => path.join(place, inner)))
    .find(
      (place) => fs.existsSync(path.join(place, "HEAD")) || (path.basename(place) === ".git" && fs.existsSync(place)),
    );
  if (!found) throw new Unavailable(`no repository ${repository} in ${folders.join(" or ")}`);
  return found;
}

function writeDatabase(draft, folder, files, flags) {
  const entries = files.map((file) => ({ directory: folder, file, arguments: ["cc", ...flags, "-c", file] }));
  fs.writeFileSync(path.join(draft, "compile_commands.json"), JSON.stringify(entries, null, 1));
}

/** `packages` are all that the chosen rows name. */
export function openTrees(store, repositoryFolders, packages) {
  const missing = missingPackages([...new Set(packages)]);
  const inTurn = queue(2);

  async function checkOut(repository, revision, draft) {
    const index = path.join(draft, ".index");
    const where = [`--git-dir=${findRepository(repositoryFolders, repository)}`, `--work-tree=${draft}`];
    const git = (...args) =>
      run("git", [...where, ...args], { cwd: draft, env: { ...process.env, GIT_INDEX_FILE: index } });
    const { status, stderr } = await git("read-tree", "--", revision);
    if (status !== 0) throw new Unavailable(`cannot read ${revision} of ${repository}: ${stderr.trim()}`);
    // This goes on past files that a partial clone lacks. If one of them is needed, the analysis says so.
    await git("checkout-index", "--all");
    fs.rmSync(index);
  }

  function treeAt(name, folder, flags) {
    const entries = JSON.parse(fs.readFileSync(path.join(folder, "compile_commands.json"), "utf8"));
    return { name, folder, flags, files: entries.map(({ file }) => file) };
  }

  async function extract(row, revision, title, choice, chooseFiles) {
    const { repository, emptyFiles, flags } = row;
    const lacking = row.packages.filter((name) => missing.includes(name));
    if (lacking.length > 0) throw new Unavailable(`it needs ${lacking.join(" and ")}`);
    const name = `${row.project}-${title}-${digest(repository, revision, emptyFiles, flags, choice).slice(0, 6)}`;
    const folder = await store.folder(`trees/${name}`, async (draft, target) => {
      await inTurn(() => checkOut(repository, revision, draft));
      const files = chooseFiles(draft);
      // The empty settings hide those of any folder above.
      for (const file of [...emptyFiles, ".bugpath.yaml"]) {
        fs.mkdirSync(path.dirname(path.join(draft, file)), { recursive: true });
        fs.writeFileSync(path.join(draft, file), "");
      }
      writeDatabase(draft, target, files, flags);
    });
    return treeAt(name, folder, flags);
  }

  return {
    missing,

    /** `side` is "parent" or "fix". */
    ofBug(row, side) {
      const files = [row.file, ...row.otherFiles];
      const revision = side === "parent" ? `${row.fix}^` : row.fix;
      return extract(row, revision, `${row.fix.slice(0, 7)}-${side}`, files, (draft) => {
        const absent = files.filter((file) => !fs.existsSync(path.join(draft, file)));
        if (absent.length > 0) throw new Unavailable(`${revision} has no ${absent.join(", ")}`);
        return files;
      });
    },

    ofProject(row) {
      const { commit, patterns, leftOut } = row;
      return extract(row, commit, commit.slice(0, 7), [patterns, leftOut], (draft) => {
        const names = fs.readdirSync(draft, { recursive: true });
        const files = names.filter(picomatch(patterns, { ignore: leftOut })).sort();
        if (files.length === 0) throw new Unavailable(`no file matches ${patterns.join(" ")}`);
        return files;
      });
    },

    /** A copy of the tree, in which each edit's `text` stands from the offset `start` to `end` of its `file`. */
    async edited(tree, title, edits) {
      const essence = edits.map(({ file, start, end, text }) => [file, start, end, text]);
      const name = `${tree.name}-${title}-${digest(essence).slice(0, 6)}`;
      const folder = await store.folder(`trees/${name}`, (draft, target) => {
        fs.cpSync(tree.folder, draft, { recursive: true, verbatimSymlinks: true });
        for (const { file, start, end, text } of edits.toSorted((a, b) => b.start - a.start)) {
          const before = fs.readFileSync(path.join(draft, file), "latin1");
          fs.writeFileSync(path.join(draft, file), before.slice(0, start) + text + before.slice(end), "latin1");
        }
        writeDatabase(draft, target, tree.files, tree.flags);
      });
      return treeAt(name, folder, tree.flags);
    },
  };
}
