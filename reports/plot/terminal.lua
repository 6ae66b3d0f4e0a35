-- A gnuplot terminal that prints one drawing command per line, in twentieths of a point.
-- reports/pdf/replay.c draws them. The script is built into the program.
-- luacheck: globals term gp

term.xmax, term.ymax = 10000, 4000
term.h_char, term.v_char = 88, 170
term.h_tic, term.v_tic = 50, 50
term.description = "drawing commands for axiscert"
term.flags = term.TERM_BINARY + term.TERM_CAN_DASH + term.TERM_ALPHA_CHANNEL

-- gnuplot would hand each line to the system by itself, so a plot is written all at once.
local lines = {}

local function emit(format, ...)
  lines[#lines + 1] = string.format(format, ...)
  return 1
end

local function accept()
  return 1
end

local function byte(fraction)
  return math.floor(255 * fraction + 0.5)
end

local justified, angle = "left", 0

term.init, term.reset, term.graphics, term.linetype, term.path = accept, accept, accept, accept, accept
term.set_font, term.previous_palette, term.layer = accept, accept, accept

function term.options(text)
  local width, height = string.match(text, "(%d+)%s+(%d+)")
  term.xmax, term.ymax = tonumber(width), tonumber(height)
  return 1
end

function term.text()
  emit("e\n")
  gp.write(table.concat(lines, "\n"))
  lines = {}
  return 1
end

function term.move(x, y)
  return emit("m %d %d", x, y)
end

function term.vector(x, y)
  return emit("l %d %d", x, y)
end

function term.linewidth(width)
  return emit("w %d", math.floor(20 * width + 0.5))
end

function term.dashtype(kind)
  return emit("d %d", kind > 0 and 1 or 0)
end

function term.make_palette()
  return 0 -- continuous colours
end

function term.set_color(kind, _, _, _, red, green, blue)
  if kind == "LT" then
    return emit("c 0 0 0")
  end
  return emit("c %d %d %d", byte(red), byte(green), byte(blue))
end

function term.pointsize(size)
  return emit("s %d", math.floor(20 * size + 0.5))
end

function term.point(x, y, shape)
  return emit("p %d %d %d", x, y, shape)
end

local function opacity(style, share)
  return style == "TRANSPARENT_SOLID" and share or 100
end

function term.filled_polygon(style, share, corners)
  local parts = {}
  for i, corner in ipairs(corners) do
    parts[i] = string.format("%d %d", corner[1], corner[2])
  end
  return emit("f %d %s", opacity(style, share), table.concat(parts, " "))
end

function term.boxfill(style, share, x, y, width, height)
  return term.filled_polygon(style, share, { { x, y }, { x + width, y }, { x + width, y + height }, { x, y + height } })
end

function term.justify_text(side)
  justified = side
  return 1
end

function term.text_angle(degrees)
  angle = math.floor(degrees)
  return 1
end

function term.put_text(x, y, text)
  return emit("t %d %d %d %d %s", x, y, justified == "left" and 0 or justified == "right" and 2 or 1, angle, text)
end
