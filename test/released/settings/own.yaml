# The keys that only a user's own settings may have.
trustedCompilers: [/opt/cross/bin/*]
plugins: [plugin.cjs]
