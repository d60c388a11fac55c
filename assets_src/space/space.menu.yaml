version: 1
style: {accent: "#6fd3ff", panel: "#0b0d1cd8", backdrop: "#00000030"}

pages:
  title:
    title: "{game}"
    anchor: [0.08, 0.5]
    items:
      - {label: "Destroy the stations before their fighters overwhelm you.", lines: 2}
      - label: Best score {best}
      - {button: Launch, command: play, close: true}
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
      - {slider: Turning speed, setting: look-speed, range: [0.25, 3], step: 0.25, default: 1}
      - {toggle: Invert pitch, setting: invert-look}
      - {button: Controls, page: controls}
      - {button: Back, back: true}

  controls:
    title: Controls
    items:
      - {binding: Guns, action: fire}
      - {binding: Missile, action: missile}
      - {binding: Boost, action: boost}
      - {binding: Faster, action: forward}
      - {binding: Slower, action: back}
      - {binding: Slide left, action: left}
      - {binding: Slide right, action: right}
      - {binding: Rise, action: rise}
      - {binding: Sink, action: sink}
      - {binding: Turn left, action: turn-left}
      - {binding: Turn right, action: turn-right}
      - {binding: Nose up, action: turn-up}
      - {binding: Nose down, action: turn-down}
      - {binding: Roll left, action: roll-left}
      - {binding: Roll right, action: roll-right}
      - {button: Reset to defaults, reset-bindings: true}
      - {button: Done, back: true}

  end:
    title: "{verdict}"
    width: 760
    items:
      - {label: "{summary}", lines: 2}
      - {button: Fly again, command: play, close: true}
      - {button: Quit, command: quit}
