// A small miniRT on Xlib. It follows the subject, but for the habits that its options name:
//     student [--habit...] scene.rt
#include <X11/Xlib.h>
#include <X11/Xutil.h>
#include <X11/keysym.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { WIDTH = 400, HEIGHT = 260, MAX_SHAPES = 16, MAX_FIELDS = 8 };
typedef struct { double x, y, z; } Vec;
typedef struct { char kind; Vec at, axis, color; double radius, height; } Shape;
typedef struct { double t; Vec normal; const Shape *shape; } Hit;

static char **habits;
static int habit_count, shape_count, cameras, ambients, lights;
static Shape shapes[MAX_SHAPES];
static Vec eye, forward, lamp, ambient;
static double fov, brightness;
static FILE *file;
static Display *display;
static Window window;

static int has(const char *habit) {
  for (int i = 0; i < habit_count; i++)
    if (!strcmp(habits[i] + 2, habit)) return 1;
  return 0;
}

static Vec add(Vec a, Vec b) { return (Vec){a.x + b.x, a.y + b.y, a.z + b.z}; }
static Vec scale(Vec a, double k) { return (Vec){a.x * k, a.y * k, a.z * k}; }
static Vec sub(Vec a, Vec b) { return add(a, scale(b, -1)); }
static Vec times(Vec a, Vec b) { return (Vec){a.x * b.x, a.y * b.y, a.z * b.z}; }
static double dot(Vec a, Vec b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
static Vec cross(Vec a, Vec b) { return (Vec){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x}; }
static Vec unit(Vec a) { return scale(a, 1 / sqrt(dot(a, a))); }

static void refuse(const char *why) {
  if (has("markup")) why = "<script>alert(1)</script>\a";
  fprintf(stderr, has("no-error") ? "%s\n" : "Error\n%s\n", why);
  if (has("leak")) {
    char *volatile copy = strdup(why);
    copy = NULL;
  }
  if (file) fclose(file);
  if (display) XCloseDisplay(display);
  exit(1);
}

static double number(const char *text, double min, double max) {
  char *end;
  double value = strtod(text, &end);
  if (!has("atof") && (end == text || *end)) refuse("not a number");
  if (value < min || value > max) refuse("out of range");
  return value;
}

static Vec triple(char *text, double min, double max) {
  double values[3];
  for (int i = 0; i < 3; i++) {
    if (!text) refuse("too few numbers");
    values[i] = number(strsep(&text, ","), min, max);
  }
  if (text) refuse("too many numbers");
  return (Vec){values[0], values[1], values[2]};
}

static Vec point(char *text) { return triple(text, -1e6, 1e6); }
static Vec color(char *text) { return scale(triple(text, 0, has("color-range") ? 1e12 : 255), 1.0 / 255); }
static Vec direction(char *text) {
  Vec v = triple(text, -1, 1);
  if (fabs(dot(v, v) - 1) > 0.01) refuse("not normalised");
  return unit(v);
}

static void read_line(char *line) {
  char *f[MAX_FIELDS] = {0};
  int n = 0;
  for (char *word = strtok(line, " \t\n"); word && n < MAX_FIELDS; word = strtok(NULL, " \t\n")) f[n++] = word;
  if (n == 0 && has("no-empty-lines")) refuse("an empty line");
  if (n == 0) return;
  if (n == 1 && has("crash")) abort();
  Shape shape = {.kind = f[0][0]};
  if (!strcmp(f[0], "A") && n == 3 && !ambients++) ambient = scale(color(f[2]), number(f[1], 0, 1));
  else if (!strcmp(f[0], "C") && n == 4 && !cameras++) eye = point(f[1]), forward = direction(f[2]), fov = number(f[3], 0, 180);
  else if (!strcmp(f[0], "L") && n == 4 - has("colorless-light") && !lights++) lamp = point(f[1]), brightness = number(f[2], 0, 1);
  else if (!strcmp(f[0], "sp") && n == 4) shape.radius = number(f[2], 1e-6, 1e6) / (has("sphere-radius") ? 1 : 2);
  else if (!strcmp(f[0], "pl") && n == 4) shape.axis = direction(f[2]);
  else if (!strcmp(f[0], "cy") && n == 6)
    shape.axis = direction(f[2]), shape.radius = number(f[3], 1e-6, 1e6) / 2, shape.height = number(f[4], 1e-6, 1e6);
  else {
    while (has("hang") && !strcmp(f[0], "zz")) pause();
    refuse("a bad element");
  }
  if (!strchr("spc", shape.kind)) return;
  if (shape_count == MAX_SHAPES) refuse("too many shapes");
  shape.at = point(f[1]), shape.color = color(f[n - 1]);
  if (shape.kind == 'c' && has("cylinder-base")) shape.at = add(shape.at, scale(shape.axis, shape.height / 2));
  shapes[shape_count++] = shape;
}

static void read_scene(const char *path) {
  const char *extension = has("extension") ? strstr(path, ".rt") : strrchr(path, '.');
  if (!extension || strncmp(extension, ".rt", has("extension") ? 3 : 4)) refuse("not an .rt file");
  if (!(file = fopen(path, "r"))) refuse("cannot open it");
  for (char line[256]; fgets(line, sizeof line, file);) read_line(line);
  if (!cameras || !ambients || !lights) refuse("A, C or L is missing");
  fclose(file), file = NULL;
}

static void offer(Hit *hit, const Shape *shape, double t, Vec normal) {
  if (t > 0 && t < hit->t) *hit = (Hit){t, normal, shape};
}

// A cylinder's side is a sphere once the part along its axis is taken out, and a sphere's axis is zero.
static void intersect(Hit *hit, const Shape *s, Vec origin, Vec ray) {
  Vec from = sub(origin, s->at);
  double start = dot(from, s->axis), rate = dot(ray, s->axis);
  if (s->kind == 'p') return offer(hit, s, -start / rate, s->axis);
  Vec o = sub(from, scale(s->axis, start)), d = sub(ray, scale(s->axis, rate));
  double a = dot(d, d), b = dot(o, d), root = sqrt(b * b - a * (dot(o, o) - s->radius * s->radius));
  for (int side = -1; side <= 1; side += 2) {
    double t = (-b + side * root) / a, cap = (side * s->height / 2 - start) / rate;
    int is_skipped = side > 0 && s->kind == 's' && has("near-root");
    if (!is_skipped && fabs(start + t * rate) <= s->height / 2) offer(hit, s, t, unit(add(o, scale(d, t))));
    Vec across = add(o, scale(d, cap));
    if (s->kind == 'c' && dot(across, across) <= s->radius * s->radius && !has("no-caps")) offer(hit, s, cap, s->axis);
  }
}

static Hit trace(Vec origin, Vec ray, double reach) {
  Hit hit = {.t = reach};
  for (int i = 0; i < shape_count; i++) intersect(&hit, &shapes[i], origin, ray);
  return hit;
}

static Vec shade(Vec ray) {
  Hit hit = trace(eye, ray, INFINITY);
  if (!hit.shape) return has("sky") ? (Vec){0.2, 0.3, 0.4} : (Vec){0};
  int is_unflipped = has(hit.shape->kind == 'p' ? "plane-normal" : "inner-normal");
  Vec facing = dot(hit.normal, ray) > 0 ? scale(hit.normal, -1) : hit.normal, normal = is_unflipped ? hit.normal : facing;
  Vec at = add(add(eye, scale(ray, hit.t)), scale(normal, has("acne") ? 0 : 1e-6));
  Vec to_lamp = sub(lamp, at), l = unit(to_lamp);
  double cosine = dot(normal, l);
  int is_lit = cosine > 0 && (has("no-shadows") || !trace(at, l, sqrt(dot(to_lamp, to_lamp))).shape);
  double diffuse = is_lit ? brightness * cosine : 0, mirrored = dot(sub(l, scale(normal, 2 * cosine)), ray);
  double highlight = is_lit && has("highlight") ? 0.5 * brightness * pow(fmax(0, mirrored), 40) : 0;
  if (has("brighter-only")) diffuse = fmax(0, diffuse - ambient.x);
  return add(times(hit.shape->color, add(ambient, (Vec){diffuse, diffuse, diffuse})), (Vec){highlight, highlight, highlight});
}

// Each ray fills a square of `step` pixels.
static void render(XImage *image, int step) {
  int is_vertical = fabs(forward.y) > 0.999 && !has("fixed-up");
  Vec right = unit(cross(is_vertical ? (has("roll") ? (Vec){1, 0, 0} : (Vec){0, 0, 1}) : (Vec){0, 1, 0}, forward));
  Vec up = cross(forward, right);
  if (has("right-handed")) right = scale(right, -1);
  double pixel = 2 * tan(fov * M_PI / 360) / (has("vertical-fov") ? HEIGHT : WIDTH);
  for (int y = 0; y < HEIGHT; y++)
    for (int x = 0; x < WIDTH; x++) {
      double u = x - x % step + 0.5 - WIDTH / 2, v = HEIGHT / 2 - (y - y % step) - 0.5;
      Vec c = shade(unit(add(forward, add(scale(right, u * pixel), scale(up, v * pixel)))));
      XPutPixel(image, x, y, (int)(255 * fmin(c.x, 1)) << 16 | (int)(255 * fmin(c.y, 1)) << 8 | (int)(255 * fmin(c.z, 1)));
    }
}

static void open_window(void) {
  if (!(display = XOpenDisplay(NULL))) refuse("no display");
  window = XCreateSimpleWindow(display, DefaultRootWindow(display), 0, 0, WIDTH, HEIGHT, 0, 0, 0);
  Atom deletion = XInternAtom(display, "WM_DELETE_WINDOW", False);
  XSetWMProtocols(display, window, &deletion, 1);
  XSelectInput(display, window, ExposureMask | KeyPressMask);
  XMapWindow(display, window);
  XEvent exposed;
  XWindowEvent(display, window, ExposureMask, &exposed);
}

static void show(XImage *image) {
  XPutImage(display, window, DefaultGC(display, DefaultScreen(display)), image, 0, 0, 0, 0, WIDTH, HEIGHT);
  XFlush(display);
}

static int is_escape_down;

// Whether the program goes on.
static int handle(XImage *image) {
  XEvent event;
  XNextEvent(display, &event);
  if (event.type == Expose && !has("no-redraw")) show(image);
  if (event.type == KeyPress || event.type == KeyRelease)
    is_escape_down = event.type == KeyPress && XLookupKeysym(&event.xkey, 0) == XK_Escape && !has("no-escape");
  return event.type != ClientMessage || has("no-button");
}

int main(int argc, char **argv) {
  habits = argv + 1;
  while (1 + habit_count < argc && !strncmp(habits[habit_count], "--", 2)) habit_count++;
  if (argc != habit_count + 2) refuse("name one scene");
  if (has("window-first")) open_window(), usleep(60000);
  read_scene(argv[argc - 1]);
  if (!display) open_window();
  XSelectInput(display, window, ExposureMask | KeyPressMask | KeyReleaseMask);
  XImage *image = XCreateImage(display, DefaultVisual(display, DefaultScreen(display)), 24, ZPixmap, 0,
                               malloc(4 * WIDTH * HEIGHT), WIDTH, HEIGHT, 32, 0);
  for (int step = has("progressive") ? 16 : 1; step >= 1; step /= 4) render(image, step), show(image);
  for (int goes_on = 1; goes_on && !is_escape_down;) {
    // A busy program draws frame after frame, and looks at the keys only in between.
    if (has("busy")) render(image, 1), show(image);
    else goes_on = handle(image);
    while (goes_on && has("busy") && XPending(display)) goes_on = handle(image);
  }
  XDestroyImage(image);
  XCloseDisplay(display);
}
