/** Makes the page's elements. Data is only ever set as text. */

type Tag = keyof HTMLElementTagNameMap;

/** False, undefined and "" stand for nothing, so that a child can be conditional. */
export type Child = Node | string | number | false | undefined | readonly Child[];

/** One of the page's screens, with what each key does in it. */
export interface View {
  readonly node: HTMLElement;
  readonly keys: Readonly<Record<string, () => void>>;
  /** Called once the node is in the page. */
  readonly shown?: () => void;
}

export function nodesOf(child: Child): (Node | string)[] {
  if (child instanceof Node) return [child];
  if (typeof child === "object") return child.flatMap(nodesOf);
  return child || child === 0 ? [String(child)] : [];
}

/** `spec` is a tag and its classes, as in `div.line.on-path`. */
export function element<T extends Tag>(
  spec: T | `${T}.${string}`,
  properties: Partial<HTMLElementTagNameMap[NoInfer<T>]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[T] {
  const [tag, ...classes] = spec.split(".");
  const made = Object.assign(document.createElement(tag as T), properties);
  made.classList.add(...classes);
  made.append(...nodesOf(children));
  return made;
}
