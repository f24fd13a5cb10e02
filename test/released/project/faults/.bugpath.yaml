checks:
  - -deadcode
  - alpha.unix.cstring
  - optin.cstring
  - optin.core.EnumCastOutOfRange
  - security
  - -security.insecureAPI
