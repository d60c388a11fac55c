version: 1
style: {accent: "#f0b43c", panel: "#1c1430e0", backdrop: "#10081830"}

pages:
  title:
    title: "{game}"
    anchor: [0.08, 0.5]
    items:
      - {label: Fell the six towers and their queen before the wyverns burn your palace., lines: 2}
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
      - {binding: Rise, action: rise}
      - {binding: Sink, action: sink}
      - {binding: Cast the chosen spell, action: cast}
      - {binding: Next spell, action: next}
      - {binding: Previous spell, action: previous}
      - {binding: Fireball, action: fireball}
      - {binding: Lightning, action: lightning}
      - {binding: Meteor, action: meteor}
      - {binding: Frost, action: frost}
      - {binding: Quake, action: quake}
      - {binding: Heal, action: heal}
      - {binding: Shield, action: shield}
      - {binding: Haste, action: haste}
      - {binding: Teleport, action: teleport}
      - {button: Reset to defaults, reset-bindings: true}
      - {button: Done, back: true}

  end:
    title: "{verdict}"
    items:
      - {label: "{summary}", lines: 2}
      - {button: Play again, command: play, close: true}
      - {button: Quit, command: quit}
