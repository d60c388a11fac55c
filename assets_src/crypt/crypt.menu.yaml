# The screens of kiln-crypt.
version: 1
style: {accent: "#ff9a38", panel: "#140e14e0", backdrop: "#08040830"}

pages:
  title:
    title: "{game}"
    anchor: [0.08, 0.5]
    items:
      - {label: "Find two keys, slay the king, and carry his Heart out alive.", lines: 2}
      - label: Best score {best}
      - {button: Play, command: play, close: true}
      - {button: Settings, page: settings}
      - {button: Quit, command: quit}

  pause:
    title: Paused
    on-back: resume
    items:
      - {button: Resume, command: resume}
      - {button: Settings, page: settings}
      - {button: Give up, command: give-up}

  settings:
    title: Settings
    items:
      - {slider: Volume, setting: volume, volume: master}
      - {slider: Music, setting: music, volume: music, default: 0.7}
      - {slider: Sounds, setting: sounds, volume: effects}
      - {choice: Effects, setting: effects, options: [Low, Medium, High], default: High}
      - {slider: Look speed, setting: look-speed, range: [0.25, 3], step: 0.25, default: 1}
      - {toggle: Invert look, setting: invert-look}
      - {button: Controls, page: controls}
      - {button: Back, back: true}

  controls:
    title: Controls
    items:
      - {binding: Forward, action: forward}
      - {binding: Back, action: back}
      - {binding: Left, action: left}
      - {binding: Right, action: right}
      - {binding: Jump, action: jump}
      - {binding: Dash, action: dash}
      - {binding: Fire, action: fire}
      - {binding: Bomb, action: bomb}
      - {button: Reset to defaults, reset-bindings: true}
      - {button: Done, back: true}

  end:
    title: "{verdict}"
    items:
      - {label: "{summary}", lines: 2}
      - {button: Play again, command: play, close: true}
      - {button: Quit, command: quit}
