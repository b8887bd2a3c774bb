// SPDX-License-Identifier: GPL-2.0
/*
 * The descriptor that MTXORB_IOC_KEYS returns. Reading /dev/mtxorbN gives the screen and never
 * waits, so keys need a file of their own to work with read() and poll().
 */

#include <linux/anon_inodes.h>
#include <linux/file.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "../mtxorb.h"

#define KEYS_PER_READ	32

struct mtxorb_key_file {
	struct mtxorb *mo;
	struct file *node;	/* this reference keeps the panel and the borrower alive */
	struct mtxorb_reader reader;
};

static __poll_t mtxorb_key_file_events(struct mtxorb_key_file *priv)
{
	struct mtxorb_display *display = &priv->mo->display;

	return (kfifo_is_empty(&priv->reader.queue) ? 0 : EPOLLIN | EPOLLRDNORM) |
	       (READ_ONCE(display->keys_ended) ? EPOLLHUP : 0);
}

static __poll_t mtxorb_key_file_poll(struct file *file, poll_table *wait)
{
	struct mtxorb_key_file *priv = file->private_data;

	poll_wait(file, &priv->mo->display.key_wait, wait);

	return mtxorb_key_file_events(priv);
}

static ssize_t mtxorb_key_file_read(struct file *file, char __user *buf, size_t count, loff_t *pos)
{
	struct mtxorb_key_file *priv = file->private_data;
	struct mtxorb_display *display = &priv->mo->display;
	struct mtxorb_key keys[KEYS_PER_READ];
	size_t room = min(count / sizeof(*keys), ARRAY_SIZE(keys)), size;
	bool ended;

	if (!room)
		return -EINVAL;

	for (;;) {
		/* The user's memory may be slow to fault in, so it is not copied under the lock. */
		mutex_lock(&display->lock);
		size = kfifo_out(&priv->reader.queue, keys, room) * sizeof(*keys);
		ended = display->keys_ended;
		mutex_unlock(&display->lock);

		if (size)
			return copy_to_user(buf, keys, size) ? -EFAULT : size;
		if (ended)
			return -ENODEV;
		if (file->f_flags & O_NONBLOCK)
			return -EAGAIN;
		if (wait_event_interruptible(display->key_wait, mtxorb_key_file_events(priv)))
			return -ERESTARTSYS;
	}
}

static void mtxorb_key_file_free(struct mtxorb_key_file *priv)
{
	mtxorb_reader_remove(priv->mo, &priv->reader);
	fput(priv->node);
	kfree(priv);
}

static int mtxorb_key_file_release(struct inode *inode, struct file *file)
{
	mtxorb_key_file_free(file->private_data);

	return 0;
}

static const struct file_operations mtxorb_key_fops = {
	.owner = THIS_MODULE,
	.release = mtxorb_key_file_release,
	.read = mtxorb_key_file_read,
	.poll = mtxorb_key_file_poll,
};

/* @node is the open /dev/mtxorbN to which @borrower belongs. Returns the new descriptor. */
int mtxorb_ioctl_keys(struct mtxorb *mo, struct mtxorb_borrower *borrower, struct file *node,
		      const u32 __user *user)
{
	struct mtxorb_key_file *priv;
	u32 flags;
	int ret;

	if (get_user(flags, user))
		return -EFAULT;
	if (flags & ~(MTXORB_KEYS_SECRET | MTXORB_KEYS_GRAB))
		return -EINVAL;
	if (!READ_ONCE(borrower->priority) && !(node->f_mode & FMODE_READ))
		return -EBADF;
	if (!mtxorb_has(mo, MTXORB_HAS_KEYPAD))
		return -EOPNOTSUPP;

	priv = kzalloc(sizeof(*priv), GFP_KERNEL_ACCOUNT);
	if (!priv)
		return -ENOMEM;

	priv->mo = mo;
	priv->reader.borrower = borrower;
	ret = mtxorb_reader_add(mo, &priv->reader, flags);
	if (ret) {
		kfree(priv);
		return ret;
	}
	priv->node = get_file(node);
	mtxorb_keys_wanted(mo);

	ret = anon_inode_getfd("[mtxorb-keys]", &mtxorb_key_fops, priv, O_RDONLY | O_CLOEXEC);
	if (ret < 0)
		mtxorb_key_file_free(priv);

	return ret;
}

int mtxorb_ioctl_keymap(struct mtxorb *mo, struct mtxorb_keymap __user *user)
{
	struct mtxorb_keymap keymap;
	unsigned int key;

	if (mtxorb_is(mo, MTXORB_GONE))
		return -ENODEV;
	if (!mtxorb_has(mo, MTXORB_HAS_KEYPAD))
		return -EOPNOTSUPP;

	for (key = 0; key < MTXORB_KEYS; key++)
		keymap.codes[key] = mtxorb_key_code(&mo->interfaces.keypad, key);

	return copy_to_user(user, &keymap, sizeof(keymap)) ? -EFAULT : 0;
}
