package io.sccflow.cli.files;

import java.io.PrintWriter;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** A progress bar that appears only on a terminal, only for long work, and leaves no trace. */
public final class Bar implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofSeconds(1);
  private static final int WIDTH = 78;
  private static final String ERASE = "\r" + " ".repeat(WIDTH) + "\r";

  private final PrintWriter err;
  private final String task;
  private final boolean bytes;
  private final long start = System.nanoTime();
  private final Duration patience;
  private @Nullable ProgressBar bar;

  /** The library draws on a thread of its own, so drawing and erasing hold this object's lock. */
  private boolean visible;

  Bar(PrintWriter err, String task, boolean bytes, boolean terminal, Duration patience) {
    this.err = err;
    this.task = task;
    this.bytes = bytes;
    this.patience = patience;
    visible = terminal;
  }

  /** A bar that counts bytes. */
  public static Bar ofBytes(PrintWriter err, String task) {
    return new Bar(err, task, true, stderrIsTerminal(), PATIENCE);
  }

  /** A bar that counts records. */
  public static Bar ofRecords(PrintWriter err, String task) {
    return new Bar(err, task, false, stderrIsTerminal(), PATIENCE);
  }

  /** Moves the bar, which ends when all is done. */
  public void show(long done, long total) {
    if (bar != null) {
      bar.stepTo(done);
    } else if (visible && done < total && System.nanoTime() - start >= patience.toNanos()) {
      ProgressBarBuilder builder =
          new ProgressBarBuilder()
              .setTaskName(task)
              .setInitialMax(total)
              .startsFrom(done, Duration.ofNanos(System.nanoTime() - start))
              .setStyle(ProgressBarStyle.ASCII)
              .setSpeedUnit(ChronoUnit.SECONDS)
              .setUpdateIntervalMillis(200)
              .setConsumer(new DelegatingProgressBarConsumer(this::draw, WIDTH));
      bar = (bytes ? builder.setUnit(" MB", 1 << 20) : builder).build();
    }
    if (done >= total) {
      close();
    }
  }

  /** Prints a line above the bar. */
  public synchronized void println(String line) {
    err.println(bar == null ? line : ERASE + line);
  }

  @Override
  public void close() {
    ProgressBar open = bar;
    if (open != null) {
      synchronized (this) {
        visible = false;
        bar = null;
        err.print(ERASE);
        err.flush();
      }
      open.close();
    }
  }

  private synchronized void draw(String line) {
    if (visible) {
      err.print("\r" + line);
      err.flush();
    }
  }

  /** Java cannot tell for stderr, so the launcher does. */
  private static boolean stderrIsTerminal() {
    return Boolean.getBoolean("sccflow.terminal");
  }
}
