import type { ServerResponse } from 'node:http';
import type { Panels } from './panels.ts';

/** Sends each open page the panels that it has not seen, as server-sent events. */
export class Feed {
  private readonly panels = new Map<string, string>();
  /** What each page has been sent. */
  private readonly pages = new Map<ServerResponse, Map<string, string>>();

  update(panels: Panels): void {
    for (const [id, { text }] of Object.entries(panels)) this.panels.set(id, text);
    for (const page of this.pages.keys()) this.catchUp(page);
  }

  open(page: ServerResponse): void {
    page.writeHead(200, { 'Content-Type': 'text/event-stream' });
    this.pages.set(page, new Map());
    page.on('close', () => this.pages.delete(page));
    page.on('drain', () => this.catchUp(page));
    this.catchUp(page);
  }

  /** A page that has stopped reading skips what it missed, so nothing piles up for it. */
  private catchUp(page: ServerResponse): void {
    const sent = this.pages.get(page);
    if (!sent || page.writableNeedDrain) return;
    const news = [...this.panels].filter(([id, text]) => sent.get(id) !== text);
    for (const [id, text] of news) sent.set(id, text);
    if (news.length > 0) page.write(`data: ${JSON.stringify(Object.fromEntries(news))}\n\n`);
  }
}
