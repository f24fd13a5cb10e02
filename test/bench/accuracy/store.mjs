// The work folder. Each entry is named by what it was made from and appears whole, so several runs can share it.
import { createHash, randomUUID } from "node:crypto";
import fs from "node:fs";
import path from "node:path";

export const digest = (...parts) => createHash("sha256").update(JSON.stringify(parts)).digest("hex").slice(0, 16);

/** The items in an order that only the seed and each item's own name decide. */
export const shuffled = (items, seed, nameOf) =>
  items
    .map((item) => [digest(seed, nameOf(item)), item])
    .sort(([a], [b]) => (a < b ? -1 : Number(a > b)))
    .map(([, item]) => item);

export function openStore(folder) {
  fs.mkdirSync(folder, { recursive: true });
  const root = fs.realpathSync(folder);
  const underWay = new Map();
  const once = (target, work) => underWay.get(target) ?? underWay.set(target, work()).get(target);
  const draftOf = (target) => {
    fs.mkdirSync(path.dirname(target), { recursive: true });
    return `${target}.draft-${randomUUID()}`;
  };
  return {
    root,

    /** The path of the folder `name`. If it is not there yet, `fill(draft, path)` makes its content. */
    folder(name, fill) {
      const target = path.join(root, name);
      return once(target, async () => {
        if (fs.existsSync(target)) return target;
        const draft = draftOf(target);
        fs.mkdirSync(draft);
        try {
          await fill(draft, target);
          fs.renameSync(draft, target);
        } catch (error) {
          fs.rmSync(draft, { recursive: true, force: true });
          // Another run may have been quicker.
          if (!fs.existsSync(target)) throw error;
        }
        return target;
      });
    },

    /** The value kept as `name`, or else that of `compute`, which is kept if it `lasts`. */
    value(name, compute, lasts = () => true) {
      const target = path.join(root, `${name}.json`);
      return once(target, async () => {
        if (fs.existsSync(target)) return JSON.parse(fs.readFileSync(target, "utf8"));
        const value = await compute();
        if (lasts(value)) {
          const draft = draftOf(target);
          fs.writeFileSync(draft, JSON.stringify(value));
          fs.renameSync(draft, target);
        }
        return value;
      });
    },
  };
}
