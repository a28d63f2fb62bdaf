# Builds the archives and the .deb into dist/, and publishes nothing. docs/install.md has the command.
version: 2
project_name: imghuff

before:
  hooks:
    - mkdir -p .packaging/man .packaging/completions
    - go run -tags man ./cmd/imghuff man .packaging/man
    - sh -c 'gzip -9nf .packaging/man/*.1'
    - sh -c 'for shell in bash zsh fish powershell; do go run -tags man ./cmd/imghuff completion $shell > .packaging/completions/imghuff.$shell; done'
    - go run ./cmd/imghuff-web -o .packaging/imghuff.html

builds:
  - main: ./cmd/imghuff
    env: [CGO_ENABLED=0]
    goos: [linux, darwin, windows]
    goarch: [amd64, arm64]
    flags: [-trimpath]
    ldflags: ["-s -w -X main.packagedVersion={{ .Version }}"]
    mod_timestamp: "{{ .CommitTimestamp }}"

archives:
  - formats: [tar.gz]
    format_overrides:
      - goos: windows
        formats: [zip]
    files:
      - README.md
      - LICENSE
      - docs/**/*
      - { src: .packaging/imghuff.html, strip_parent: true }
      - { src: .packaging/man/*, dst: man, strip_parent: true }
      - { src: .packaging/completions/*, dst: completions, strip_parent: true }

nfpms:
  - formats: [deb]
    maintainer: The imghuff maintainers
    description: Lossless compression of grayscale images with Huffman codes
    license: MIT
    section: graphics
    contents:
      - { src: .packaging/man/*, dst: /usr/share/man/man1/ }
      - { src: .packaging/completions/imghuff.bash, dst: /usr/share/bash-completion/completions/imghuff }
      - { src: .packaging/completions/imghuff.zsh, dst: /usr/share/zsh/vendor-completions/_imghuff }
      - { src: .packaging/completions/imghuff.fish, dst: /usr/share/fish/vendor_completions.d/imghuff.fish }
      - { src: .packaging/imghuff.html, dst: /usr/share/imghuff/imghuff.html }
      - { src: LICENSE, dst: /usr/share/doc/imghuff/copyright }

checksum:
  name_template: SHA256SUMS

# The number is also in python/pyproject.toml.
snapshot:
  version_template: "0.2.0"

changelog:
  disable: true
release:
  disable: true
