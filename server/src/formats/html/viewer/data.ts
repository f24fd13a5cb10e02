import type { PageData } from "../page-data";

export const { files, reports, problems } = JSON.parse(document.getElementById("data")!.textContent) as PageData;
