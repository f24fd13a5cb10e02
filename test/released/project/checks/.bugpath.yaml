checks: [all, -security.insecureAPI.DeprecatedOrUnsafeBufferHandling]
