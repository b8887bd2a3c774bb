// SPDX-License-Identifier: GPL-2.0
/* /dev/mtxorbN. An open file holds a reference to the cdev, which keeps struct mtxorb alive. */

#include <linux/fs.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "../mtxorb.h"

/* The state of one open /dev/mtxorbN */
struct mtxorb_file {
	struct mtxorb *mo;
	struct mtxorb_stream *stream;		/* NULL if the file is read-only */
	struct mtxorb_borrower borrower;

	struct mutex lock;			/* guards the members below */
	struct mtxorb_screen screen;		/* a copy, taken at the last read from offset 0 */
	struct mtxorb_frame frame;		/* @screen as the panel would show it */
	char text[MTXORB_FRAME_TEXT_MAX];	/* @frame in UTF-8 */
	size_t length;				/* the number of bytes in @text */
};

static int mtxorb_open(struct inode *inode, struct file *file)
{
	struct mtxorb *mo = container_of(inode->i_cdev, struct mtxorb, cdev);
	struct mtxorb_file *priv;

	/* The node outlasts the panel for a moment. Reopening after POLLHUP must not spin. */
	if (READ_ONCE(mo->stopping))
		return -ENODEV;

	priv = kzalloc(sizeof(*priv), GFP_KERNEL_ACCOUNT);
	if (!priv)
		return -ENOMEM;

	if (file->f_mode & FMODE_WRITE) {
		priv->stream = mtxorb_stream_alloc(&priv->borrower);
		if (!priv->stream) {
			kfree(priv);
			return -ENOMEM;
		}
	}

	priv->mo = mo;
	mtxorb_borrower_init(&priv->borrower);
	mutex_init(&priv->lock);
	file->private_data = priv;

	return 0;
}

static int mtxorb_close(struct inode *inode, struct file *file)
{
	struct mtxorb_file *priv = file->private_data;

	if (priv->stream)
		mtxorb_stream_free(priv->mo, priv->stream);
	mtxorb_loans_end(priv->mo, &priv->borrower);
	mtxorb_stack_remove(priv->mo, &priv->borrower);
	kfree(priv);

	return 0;
}

/* A file reads its own screen, or else the top screen, where a secret one is blank. */
static void mtxorb_copy_screen(struct mtxorb_file *priv)
{
	struct mtxorb_borrower *borrower = &priv->borrower;
	struct mtxorb *mo = priv->mo;

	mutex_lock(&mo->display.lock);
	if (!borrower->priority)
		borrower = mtxorb_stack_top(mo);
	if (borrower && borrower->secret && borrower != &priv->borrower)
		mtxorb_screen_init(&priv->screen, mo->model);
	else
		priv->screen = *mtxorb_screen_of(mo, borrower);
	mutex_unlock(&mo->display.lock);
}

/* Reads come from a snapshot, so a shell that reads byte by byte sees one consistent screen. */
static ssize_t mtxorb_read(struct file *file, char __user *buf, size_t count, loff_t *pos)
{
	struct mtxorb_file *priv = file->private_data;
	struct mtxorb *mo = priv->mo;
	ssize_t ret;

	if (mtxorb_is(mo, MTXORB_GONE))
		return -ENODEV;

	ret = mutex_lock_killable(&priv->lock);
	if (ret)
		return ret;

	if (!*pos || !priv->length) {
		/* Rendering hands out glyph slots, which only the worker may do for real. */
		mtxorb_copy_screen(priv);
		mtxorb_render(&priv->screen, &priv->frame,
			      mtxorb_data_locked(mo, MTXORB_LOCK_COMMAND));
		priv->length = mtxorb_frame_text(&priv->frame, priv->text);
	}
	ret = simple_read_from_buffer(buf, count, pos, priv->text, priv->length);
	mutex_unlock(&priv->lock);

	return ret;
}

/* Text is written at the cursor. Only reads use and advance the file offset. */
static ssize_t mtxorb_write(struct file *file, const char __user *buf, size_t count, loff_t *pos)
{
	struct mtxorb_file *priv = file->private_data;

	if (mtxorb_data_locked(priv->mo, MTXORB_LOCK_DISPLAY) && !mtxorb_is(priv->mo, MTXORB_GONE))
		return -EPERM;

	return mtxorb_stream_write(priv->mo, priv->stream, buf, count, true);
}

static int mtxorb_fsync(struct file *file, loff_t start, loff_t end, int datasync)
{
	struct mtxorb_file *priv = file->private_data;

	return mtxorb_outputs_flush(priv->mo) ?: mtxorb_flush(priv->mo);
}

/* Reads and writes never wait. The news is that a screen is covered or shown, or the panel gone. */
static __poll_t mtxorb_poll(struct file *file, poll_table *wait)
{
	struct mtxorb_file *priv = file->private_data;

	poll_wait(file, &priv->mo->display.restacked, wait);

	return DEFAULT_POLLMASK | (READ_ONCE(priv->borrower.news) ? EPOLLPRI : 0) |
	       (mtxorb_is(priv->mo, MTXORB_GONE) ? EPOLLHUP : 0);
}

static int mtxorb_ioctl_screen(struct mtxorb_file *priv, const u32 __user *user)
{
	u32 priority;
	int ret;

	if (get_user(priority, user))
		return -EFAULT;
	if (priority < MTXORB_MIN_PRIORITY || priority > MTXORB_MAX_PRIORITY)
		return -EINVAL;

	ret = mtxorb_stack_add(priv->mo, &priv->borrower, priority);
	if (!ret)
		mtxorb_loans_follow_priority(priv->mo, &priv->borrower);

	return ret;
}

static int mtxorb_ioctl_pulse(struct mtxorb_file *priv, const struct mtxorb_pulse __user *user)
{
	struct mtxorb_pulse pulse;

	if (copy_from_user(&pulse, user, sizeof(pulse)))
		return -EFAULT;
	if (!priv->mo->model->gpos)
		return -EOPNOTSUPP;
	if (!pulse.output || pulse.output > priv->mo->model->gpos || pulse.on > 1 || !pulse.ms)
		return -ERANGE;

	return mtxorb_output_pulse(priv->mo, &priv->borrower, pulse.output - 1, pulse.on, pulse.ms);
}

static int mtxorb_ioctl_shown(struct mtxorb_file *priv, u64 __user *user)
{
	u64 since;

	if (mtxorb_is(priv->mo, MTXORB_GONE))
		return -ENODEV;

	return mtxorb_stack_shown_since(priv->mo, &priv->borrower, &since) ?: put_user(since, user);
}

static long mtxorb_ioctl(struct file *file, unsigned int cmd, unsigned long arg)
{
	struct mtxorb_file *priv = file->private_data;
	void __user *user = (void __user *)arg;
	bool writable = file->f_mode & FMODE_WRITE;

	switch (cmd) {
	case MTXORB_IOC_COMMAND:
		return writable ? mtxorb_ioctl_command(priv->mo, &priv->borrower, user) : -EBADF;
	case MTXORB_IOC_SCREEN:
		return writable ? mtxorb_ioctl_screen(priv, user) : -EBADF;
	case MTXORB_IOC_SHOWN:
		return mtxorb_ioctl_shown(priv, user);
	case MTXORB_IOC_PULSE:
		return writable ? mtxorb_ioctl_pulse(priv, user) : -EBADF;
	case MTXORB_IOC_KEYS:
		return mtxorb_ioctl_keys(priv->mo, &priv->borrower, file, user);
	case MTXORB_IOC_KEYMAP:
		return mtxorb_ioctl_keymap(priv->mo, user);
	default:
		return -ENOTTY;
	}
}

/* Programs that append, such as Python's logging, first seek to the end. */
static loff_t mtxorb_llseek(struct file *file, loff_t offset, int whence)
{
	return fixed_size_llseek(file, offset, whence, MTXORB_FRAME_TEXT_MAX);
}

const struct file_operations mtxorb_fops = {
	.owner = THIS_MODULE,
	.open = mtxorb_open,
	.release = mtxorb_close,
	.read = mtxorb_read,
	.write = mtxorb_write,
	.poll = mtxorb_poll,
	.fsync = mtxorb_fsync,
	.unlocked_ioctl = mtxorb_ioctl,
	.compat_ioctl = compat_ptr_ioctl,
	.llseek = mtxorb_llseek,
};
