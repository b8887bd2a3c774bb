// SPDX-License-Identifier: GPL-2.0
/* The LED class devices. Their state is kept in state/outputs.c and state/lights.c. */

#include <linux/led-class-multicolor.h>
#include <linux/leds.h>
#include <linux/slab.h>

#include "../mtxorb.h"

#define MAX_LEDS	(2 * MTXORB_INDICATORS + MTXORB_LIGHTS)

/* One LED class device: a backlight, or one colour of an indicator */
struct mtxorb_led {
	struct led_classdev_mc mc;	/* only the RGB backlight uses more than mc.led_cdev */
	struct mtxorb *mo;
	char name[32];
	unsigned int number;		/* the indicator's index, or an enum mtxorb_light_id */
	u8 colour;			/* MTXORB_LED_RED or MTXORB_LED_GREEN; 0 for a backlight */
};

struct mtxorb_leds {
	struct mtxorb *mo;
	struct mtxorb_led leds[MAX_LEDS];
	unsigned int count;		/* how many of @leds are registered */
	struct mc_subled channels[3];	/* the backlight's red, green and blue */
};

/* Keeps the LEDs of a panel from being unregistered during mtxorb_leds_follow_holds() */
static DEFINE_MUTEX(mtxorb_leds_lock);

static struct mtxorb_led *to_mtxorb_led(struct led_classdev *cdev)
{
	return container_of(cdev, struct mtxorb_led, mc.led_cdev);
}

static void mtxorb_led_set(struct led_classdev *cdev, enum led_brightness value)
{
	struct mtxorb_led *led = to_mtxorb_led(cdev);
	u8 rgb[3];
	unsigned int i;

	if (led->colour) {
		mtxorb_indicator_set(led->mo, led->number, led->colour, value ? led->colour : 0);
		return;
	}

	for (i = 0; i < led->mc.num_colors; i++)
		rgb[i] = min_t(unsigned int, led->mc.subled_info[i].intensity, U8_MAX);
	if (led->mc.num_colors)
		mtxorb_set_colour(led->mo, rgb);
	mtxorb_light_set(led->mo, led->number, value);
}

static enum led_brightness mtxorb_led_get(struct led_classdev *cdev)
{
	struct mtxorb_led *led = to_mtxorb_led(cdev);

	if (led->colour)
		return !!(mtxorb_indicator_get(led->mo, led->number) & led->colour);

	return mtxorb_light_get(led->mo, led->number);
}

/*
 * When a user sets only the colour, the LED class passes in its cached brightness, and vice versa.
 * Its cached values must therefore follow changes that are made through other interfaces.
 */
static void mtxorb_rgb_follow(struct mtxorb *mo, enum mtxorb_setting setting)
{
	struct led_classdev_mc *rgb = mo->interfaces.rgb;
	struct mtxorb_settings *settings = &mo->settings;
	unsigned int i;

	lockdep_assert_held(&settings->lock);

	if (rgb && setting == MTXORB_SETTING_BACKLIGHT)
		rgb->led_cdev.brightness = mtxorb_light_level(&settings->lights[MTXORB_BACKLIGHT]);
	for (i = 0; rgb && setting == MTXORB_SETTING_COLOUR && i < rgb->num_colors; i++)
		rgb->subled_info[i].intensity = settings->colour[i];
}

static int mtxorb_rgb_event(struct notifier_block *listener, unsigned long event, void *value)
{
	if (event == MTXORB_EVENT_SETTING)
		mtxorb_rgb_follow(container_of(listener, struct mtxorb, interfaces.rgb_listener),
				  *(unsigned long *)value);

	return NOTIFY_OK;
}

static void mtxorb_leds_set_rgb(struct mtxorb *mo, struct led_classdev_mc *mc)
{
	spin_lock_irq(&mo->settings.lock);
	mo->interfaces.rgb = mc;
	mtxorb_rgb_follow(mo, MTXORB_SETTING_COLOUR);
	spin_unlock_irq(&mo->settings.lock);
}

static int mtxorb_led_register_rgb(struct mtxorb_leds *leds, struct mtxorb_led *led)
{
	struct mc_subled *channels = leds->channels;
	struct mtxorb *mo = leds->mo;

	channels[0].color_index = LED_COLOR_ID_RED;
	channels[1].color_index = LED_COLOR_ID_GREEN;
	channels[2].color_index = LED_COLOR_ID_BLUE;
	led->mc.subled_info = channels;
	led->mc.num_colors = ARRAY_SIZE(leds->channels);
	mtxorb_subscribe(mo, &mo->interfaces.rgb_listener, mtxorb_rgb_event);
	mtxorb_leds_set_rgb(mo, &led->mc);

	return led_classdev_multicolor_register(&mo->dev, &led->mc);
}

static int mtxorb_led_register(struct mtxorb_leds *leds, unsigned int number, u8 colour, bool rgb,
			       const char *name)
{
	struct mtxorb_led *led = &leds->leds[leds->count];
	struct led_classdev *cdev = &led->mc.led_cdev;
	struct mtxorb *mo = leds->mo;
	int ret;

	led->mo = mo;
	led->number = number;
	led->colour = colour;
	if (colour)
		snprintf(led->name, sizeof(led->name), "mtxorb%d:%s:indicator-%u", mo->index, name,
			 number + 1);
	else
		snprintf(led->name, sizeof(led->name), "mtxorb%d:%s", mo->index, name);

	cdev->name = led->name;
	cdev->max_brightness = colour ? 1 : U8_MAX;
	cdev->brightness_set = mtxorb_led_set;
	cdev->brightness_get = mtxorb_led_get;
	cdev->flags = LED_RETAIN_AT_SHUTDOWN;

	if (IS_ENABLED(CONFIG_LEDS_CLASS_MULTICOLOR) && rgb)
		ret = mtxorb_led_register_rgb(leds, led);
	else
		ret = led_classdev_register(&mo->dev, cdev);
	if (!ret)
		leds->count++;

	return ret;
}

static bool mtxorb_backlight_is_rgb(struct mtxorb *mo)
{
	if (!mo->config.rgb)
		return false;

	if (!mtxorb_has(mo, MTXORB_HAS_RGB_OPTION))
		dev_warn(&mo->dev, "the %s has no RGB backlight option\n", mo->model->name);
	else if (!IS_ENABLED(CONFIG_LEDS_CLASS_MULTICOLOR))
		dev_warn(&mo->dev, "the backlight's colour needs CONFIG_LEDS_CLASS_MULTICOLOR\n");
	else
		return true;

	return false;
}

/* While its sysfs interface is disabled, writing an LED's brightness or trigger gives EBUSY. */
static void mtxorb_led_allow_sysfs(struct mtxorb_led *led, bool allow)
{
	struct led_classdev *cdev = &led->mc.led_cdev;

	mutex_lock(&cdev->led_access);
	if (allow)
		led_sysfs_enable(cdev);
	else
		led_sysfs_disable(cdev);
	mutex_unlock(&cdev->led_access);
}

/* Call this when the colours that mtxorb_indicator_held_colours() returns may have changed. */
void mtxorb_leds_follow_holds(struct mtxorb *mo)
{
	struct mtxorb_leds *leds;
	unsigned int i;
	u8 held;

	mutex_lock(&mtxorb_leds_lock);
	leds = mo->interfaces.leds;
	for (i = 0; leds && i < leds->count; i++) {
		struct mtxorb_led *led = &leds->leds[i];

		if (!led->colour)
			continue;

		spin_lock_irq(&mo->settings.lock);
		held = mtxorb_indicator_held_colours(&mo->settings, led->number);
		spin_unlock_irq(&mo->settings.lock);
		mtxorb_led_allow_sysfs(led, !(held & led->colour));
	}
	mutex_unlock(&mtxorb_leds_lock);
}

static void mtxorb_leds_publish(struct mtxorb *mo, struct mtxorb_leds *leds)
{
	mutex_lock(&mtxorb_leds_lock);
	mo->interfaces.leds = leds;
	mutex_unlock(&mtxorb_leds_lock);
}

static void mtxorb_leds_destroy(struct mtxorb_leds *leds)
{
	while (leds->count) {
		struct mtxorb_led *led = &leds->leds[--leds->count];

		/*
		 * Disable sysfs first. Otherwise a user could set a new trigger after the LED core
		 * has removed the current one.
		 */
		mtxorb_led_allow_sysfs(led, false);

		if (IS_ENABLED(CONFIG_LEDS_CLASS_MULTICOLOR) && led->mc.num_colors)
			led_classdev_multicolor_unregister(&led->mc);
		else
			led_classdev_unregister(&led->mc.led_cdev);
	}

	mtxorb_leds_set_rgb(leds->mo, NULL);
	kfree(leds);
}

int mtxorb_leds_register(struct mtxorb *mo)
{
	struct mtxorb_leds *leds = kzalloc(sizeof(*leds), GFP_KERNEL);
	bool rgb = mtxorb_backlight_is_rgb(mo);
	unsigned int i;
	int ret;

	if (!leds)
		return -ENOMEM;
	leds->mo = mo;

	ret = mtxorb_led_register(leds, MTXORB_BACKLIGHT, 0, rgb,
				  rgb ? "rgb:backlight" : ":backlight");
	if (!ret && mtxorb_has(mo, MTXORB_HAS_KEYPAD_LIGHT))
		ret = mtxorb_led_register(leds, MTXORB_KEYPAD_LIGHT, 0, false, ":keypad");
	for (i = 0; !ret && mtxorb_has(mo, MTXORB_HAS_INDICATORS) && i < MTXORB_INDICATORS; i++)
		ret = mtxorb_led_register(leds, i, MTXORB_LED_RED, false, "red") ?:
		      mtxorb_led_register(leds, i, MTXORB_LED_GREEN, false, "green");

	if (ret)
		mtxorb_leds_destroy(leds);
	else
		mtxorb_leds_publish(mo, leds);

	return ret;
}

void mtxorb_leds_unregister(struct mtxorb *mo)
{
	struct mtxorb_leds *leds = mo->interfaces.leds;

	mtxorb_leds_publish(mo, NULL);
	mtxorb_leds_destroy(leds);
}
