// The manual's checker, with the analyzed function's name before each message.
const { defineChecker, defineTable, HANDLE } = require("bugpath");

const within = (path) => `${path.analysis.fn.ref.name}:`;

const channels = defineTable({
  name: "channels",
  summary: (record) => `${record.closed ? "closed" : "open"} ${record.sent.count}`,
  owes: (record) => !record.closed,
  escaped: () => undefined,
  lost(path, channel, record, loss) {
    if (path.mustBeZero(channel)) return;
    const details = { site: loss.site, subject: channel, origin: record.opened, unlessExiting: true };
    path.report(`${within(path)} left open after ${record.sent.count} sent`, details);
  },
});

function checkOpen(path, { name, args: [{ value }] }) {
  if (path.get(channels, value)?.closed) path.fail(`${within(path)} ${name} after close`, { subject: value });
}

exports.channel = defineChecker({
  name: "example.Channel",
  summary: "A channel is left open, or used after it was closed.",
  cwe: 404,
  severity: "medium",
  profiles: ["default"],
  on: {
    before: { channel_send: checkOpen, channel_close: checkOpen },
    evaluate: {
      channel_open(path, call) {
        const channel = path.fresh(call.instruction.type, { flags: HANDLE });
        path.set(channels, channel, { opened: path.here(), sent: { count: 0 } });
        path.note(channel, () => "The channel is opened");
        path.returns(channel);
      },
      // The edit is of a nested object, which the path's siblings must not see.
      channel_send: (path, call) => path.update(channels, call.args[0].value, (record) => void record.sent.count++),
      channel_close(path, call) {
        const channel = call.args[0].value;
        path.update(channels, channel, (record) => void (record.closed = path.here()));
        path.note(channel, () => "The channel is closed");
      },
    },
  },
});
