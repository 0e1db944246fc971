import assert from "node:assert/strict";
import test, { mock } from "node:test";

import { SaveQueue } from "../../../frontend/static/js/editor/saves.js";
import { UnsentStore } from "../../../frontend/static/js/editor/unsent-store.js";
import { chance } from "./helpers.js";

mock.timers.enable({ apis: ["setTimeout"] });
const settled = () => new Promise(setImmediate);

class Storage extends Map {
  get length() {
    return this.size;
  }
  key(index) {
    return [...this.keys()][index];
  }
  getItem(key) {
    return this.get(key);
  }
  setItem(key, value) {
    this.set(key, value);
  }
  removeItem(key) {
    this.delete(key);
  }
}

const PLAIN = { text: "text", corrections: {}, language: "", style: "" };

/** One reference, kept by the API's rules. `fault` can lose a request or its reply. */
class Server {
  reference = { id: 1, version: "0", ...PLAIN, spans: [], not_a_reference: false };
  landed = [];
  fault = () => null;

  async post(_path, body) {
    const fault = this.fault();
    if (typeof fault === "number") return { status: fault, data: { detail: "No." } };
    if (!this.landed.some(({ save_id }) => save_id === body.save_id)) {
      if (body.version !== this.reference.version) return { status: 409, data: { reference: this.reference } };
      this.landed.push(body);
      this.write(body.spans);
    }
    const { reference } = this;
    const overtaken = reference.spans !== this.landed.find(({ save_id }) => save_id === body.save_id).spans;
    return fault === "reply" ? { status: 0, data: {} } : { status: 200, data: { reference, overtaken } };
  }

  write(spans) {
    this.reference = { ...this.reference, spans, version: String(Number(this.reference.version) + 1) };
  }
}

const spansTo = (end) => [{ label: "title", start: 0, end }];

function openTab(server, storage = new Storage(), scope = "ana") {
  const tab = { seen: server.reference, isOpen: true };
  tab.queue = new SaveQueue({
    post: (path, body) => (tab.isOpen ? server.post(path, body) : new Promise(() => {})),
    unsentStore: new UnsentStore(() => (tab.isOpen ? storage : new Storage()), scope),
    onLanded: (_id, _change, data) => (tab.seen = data.reference),
    onChange() {},
  });
  tab.save = (action, end, more) => {
    tab.work = { ...PLAIN, notReference: false, ...tab.work, spans: spansTo(end), ...more };
    tab.queue.add(tab.seen, { route: "save", work: tab.work, body: { action } });
  };
  return tab;
}

test("quick drafts and the acceptance after them are one request", async () => {
  const server = new Server();
  const tab = openTab(server);
  tab.save("draft", 1, { language: "es" });
  tab.save("draft", 2);
  tab.save("accept", 3);
  await settled();
  assert.deepEqual(
    server.landed.map(({ action, spans, language }) => [action, spans, language]),
    [["accept", spansTo(3), "es"]],
  );
  assert.equal(tab.queue.state, "saved");
});

for (const status of [0, 401, 429, 503]) {
  test(`a save that fails with ${status} is sent again by itself`, async () => {
    const server = new Server();
    const tab = openTab(server);
    server.fault = () => status;
    tab.save("accept", 1);
    await settled();
    assert.deepEqual([tab.queue.state, tab.queue.signedOut], ["failing", status === 401]);
    server.fault = () => null;
    mock.timers.tick(1000);
    await settled();
    assert.deepEqual([tab.queue.state, server.reference.spans], ["saved", spansTo(1)]);
  });
}

test("a refused save waits for the person, and is kept", async () => {
  const [server, storage] = [new Server(), new Storage()];
  const tab = openTab(server, storage);
  server.fault = () => 403;
  tab.save("accept", 1);
  await settled();
  assert.deepEqual([tab.queue.state, tab.queue.byReference.get(1).refusal.detail, storage.size], ["blocked", "No.", 1]);
});

test("a conflict holds both versions", async () => {
  const server = new Server();
  const tab = openTab(server);
  server.write(spansTo(4));
  tab.save("accept", 1);
  await settled();
  const { refusal, changes } = tab.queue.byReference.get(1);
  assert.deepEqual([refusal.theirs.spans, changes[0].work.spans], [spansTo(4), spansTo(1)]);
});

test("a lost reply does not let the next save overwrite what someone did meanwhile", async () => {
  const server = new Server();
  const tab = openTab(server);
  server.fault = () => "reply";
  tab.save("draft", 1);
  await tab.queue.flush(1);
  server.write(spansTo(4));
  server.fault = () => null;
  tab.save("accept", 2);
  await tab.queue.flush(1);
  assert.deepEqual([tab.queue.state, server.reference.spans], ["blocked", spansTo(4)]);
});

test("another person in the same browser sends nothing of mine", async () => {
  const [server, storage] = [new Server(), new Storage()];
  const tab = openTab(server, storage);
  tab.save("draft", 1);
  tab.isOpen = false;
  await openTab(server, storage, "beto").queue.resume();
  assert.deepEqual([server.landed, storage.size], [[], 1]);
});

test("what the first release left unsent is sent, with its authors", async () => {
  const [server, storage] = [new Server(), new Storage()];
  const authors = [{ literal: "Grupo Aula" }];
  const work = { text: "text", spans: spansTo(1), authors, notReference: false, language: "", style: "" };
  const change = { id: "old", route: "save", work, body: { action: "accept", spans: work.spans, authors } };
  storage.set("refmine:unsaved:ana:tab:1", JSON.stringify({ id: 1, version: "0", text: "text", changes: [change] }));
  await openTab(server, storage).queue.resume();
  const [{ save_id, action, corrections }] = server.landed;
  assert.deepEqual([save_id, action, corrections], ["old", "accept", { author: authors }]);
});

test("saving works where the browser stores nothing", async () => {
  const server = new Server();
  openTab(server, null).save("accept", 1);
  await settled();
  assert.deepEqual(server.reference.spans, spansTo(1));
});

test("through any failures and reloads, the last change lands and none lands out of order", async () => {
  const random = chance(3);
  for (let round = 0; round < 100; round++) {
    const [server, storage] = [new Server(), new Storage()];
    server.fault = () => random.pick([null, null, 0, 500, "reply"]);
    let tab = openTab(server, storage);
    for (let end = 1; end <= 12; end++) {
      tab.save(random.pick(["draft", "accept"]), end);
      mock.timers.tick(random.below(2000));
      await settled();
      if (random.below(4)) continue;
      tab.isOpen = false;
      tab = openTab(server, storage);
      await tab.queue.resume();
    }
    server.fault = () => null;
    await tab.queue.flushAll();
    const ends = server.landed.map(({ spans }) => spans[0].end);
    assert.deepEqual(
      ends,
      [...new Set(ends)].sort((a, b) => a - b),
    );
    assert.deepEqual([ends.at(-1), tab.queue.state, storage.size], [12, "saved", 0]);
  }
});
