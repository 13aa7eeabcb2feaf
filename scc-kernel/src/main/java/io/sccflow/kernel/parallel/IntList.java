package io.sccflow.kernel.parallel;

import java.util.Arrays;

/** A growing array of ints for one thread. */
public final class IntList {
  private static final int MAX_LENGTH = Integer.MAX_VALUE - 8;

  private int[] values = new int[16];
  private int size;

  public void add(int value) {
    if (size == values.length) {
      reserve(size + 1);
    }
    values[size++] = value;
  }

  public void addAll(IntList other) {
    reserve(size + other.size);
    System.arraycopy(other.values, 0, values, size, other.size);
    size += other.size;
  }

  public int get(int index) {
    return values[index];
  }

  public int size() {
    return size;
  }

  /** The backing array, valid until the list next grows. */
  public int[] array() {
    return values;
  }

  /** Sets the size; elements that this adds are unspecified. */
  public void resize(int newSize) {
    reserve(newSize);
    size = newSize;
  }

  public void clear() {
    size = 0;
  }

  private void reserve(int length) {
    if (length > values.length) {
      long doubled = Math.min(MAX_LENGTH, 2L * values.length);
      values = Arrays.copyOf(values, (int) Math.max(length, doubled));
    }
  }
}
