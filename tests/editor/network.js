// Runs before the editor's modules. It lets a test break the page's network, and hold its timers.
(() => {
  const [send, later, cancel] = [fetch, setTimeout, clearTimeout].map((each) => each.bind(window));
  const CHANGE = /\/(save|text|split|merge|restore|comments)$/;
  const held = new Map();
  let [inFlight, lastTimer, turn] = [0, 1e6, Promise.resolve()];

  window.network = {
    isDown: false,
    losesReply: false,
    runTimers() {
      const due = [...held.values()];
      held.clear();
      due.forEach((action) => action());
    },
    async settle() {
      for (let calm = 0; calm < 2; calm = inFlight ? 0 : calm + 1) await turn.then(() => new Promise(later));
    },
  };

  async function exchange(url, options) {
    if (network.isDown) throw new TypeError("offline");
    const response = await send(url, options);
    const body = await response.text();
    if (network.losesReply && options.method === "POST" && CHANGE.test(url)) {
      network.losesReply = false;
      throw new TypeError("the reply was lost");
    }
    return { ok: response.ok, status: response.status, json: async () => JSON.parse(body) };
  }

  // One at a time, so that a seed always gives the same run.
  window.fetch = (url, options) => {
    inFlight++;
    const reply = turn.then(() => exchange(url, options)).finally(() => inFlight--);
    turn = reply.catch(() => {});
    return reply;
  };
  window.setTimeout = (action, delay) => {
    if (!(delay >= 300)) return later(action, delay);
    held.set(++lastTimer, action);
    return lastTimer;
  };
  window.clearTimeout = (timer) => held.delete(timer) || cancel(timer);
})();
