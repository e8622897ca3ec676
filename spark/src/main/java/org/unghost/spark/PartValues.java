package org.unghost.spark;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.util.Objects.requireNonNull;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Proxy;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * Writes a value to the last bit, and reads it again, by its declared type. A record or an interface is its getters, so
 * whatever {@link org.unghost.Result} gains reaches the join without a change here.
 */
final class PartValues {
    private static final ClassValue<List<Method>> GETTERS = new ClassValue<>() {
        @Override
        protected List<Method> computeValue(Class<?> type) {
            return type.isRecord()
                    ? Arrays.stream(type.getRecordComponents())
                            .map(RecordComponent::getAccessor)
                            .toList()
                    : Arrays.stream(type.getMethods())
                            .filter(method -> !Modifier.isStatic(method.getModifiers()))
                            .sorted(Comparator.comparing(Method::getName))
                            .toList();
        }
    };

    private PartValues() {}

    static void write(Type type, Object value, DataOutput out) throws IOException {
        switch (value) {
            case Integer number -> out.writeInt(number);
            case Long number -> out.writeLong(number);
            case Double number -> out.writeDouble(number);
            case Boolean truth -> out.writeBoolean(truth);
            case String text -> out.writeUTF(text);
            case Enum<?> constant -> out.writeUTF(constant.name());
            case MemorySegment memory -> {
                out.writeInt(Math.toIntExact(memory.byteSize()));
                out.write(memory.toArray(JAVA_BYTE));
            }
            case OptionalDouble number ->
                writeAll(double.class, number.stream().boxed().toList(), out);
            case Optional<?> optional ->
                writeAll(argument(type, 0), optional.stream().toList(), out);
            case List<?> list -> writeAll(argument(type, 0), list, out);
            case Map<?, ?> map -> {
                writeAll(argument(type, 0), List.copyOf(map.keySet()), out);
                writeAll(argument(type, 1), List.copyOf(map.values()), out);
            }
            default -> {
                for (Method getter : GETTERS.get(raw(type))) {
                    try {
                        write(getter.getGenericReturnType(), requireNonNull(getter.invoke(value)), out);
                    } catch (ReflectiveOperationException e) {
                        throw new LinkageError("a part cannot hold " + getter, e);
                    }
                }
            }
        }
    }

    private static void writeAll(Type type, List<?> values, DataOutput out) throws IOException {
        out.writeInt(values.size());
        for (Object value : values) {
            write(type, value, out);
        }
    }

    static Object read(Type type, DataInput in) throws IOException {
        Class<?> raw = raw(type);
        return switch (raw.getSimpleName()) {
            case "int", "Integer" -> in.readInt();
            case "long", "Long" -> in.readLong();
            case "double", "Double" -> in.readDouble();
            case "boolean", "Boolean" -> in.readBoolean();
            case "String" -> in.readUTF();
            case "MemorySegment" -> {
                byte[] bytes = new byte[in.readInt()];
                in.readFully(bytes);
                // A byte array's segment is too poorly aligned to be read as floats.
                yield MemorySegment.ofArray(new long[Math.ceilDiv(bytes.length, Long.BYTES)])
                        .copyFrom(MemorySegment.ofArray(bytes))
                        .asSlice(0, bytes.length);
            }
            case "OptionalDouble" ->
                readAll(double.class, in).stream()
                        .mapToDouble(Double.class::cast)
                        .findFirst();
            case "Optional" -> readAll(argument(type, 0), in).stream().findFirst();
            case "List" -> readAll(argument(type, 0), in);
            case "Map" -> {
                List<Object> keys = readAll(argument(type, 0), in);
                List<Object> values = readAll(argument(type, 1), in);
                Map<Object, Object> map = new LinkedHashMap<>();
                for (int i = 0; i < keys.size(); i++) {
                    map.put(keys.get(i), values.get(i));
                }
                yield map;
            }
            default -> raw.isEnum() ? constant(raw, in.readUTF()) : readGetters(raw, in);
        };
    }

    private static Object constant(Class<?> type, String name) {
        return Arrays.stream(requireNonNull(type.getEnumConstants()))
                .filter(constant -> ((Enum<?>) constant).name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    private static List<Object> readAll(Type type, DataInput in) throws IOException {
        List<Object> values = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            values.add(read(type, in));
        }
        return values;
    }

    private static Object readGetters(Class<?> type, DataInput in) throws IOException {
        List<Method> getters = GETTERS.get(type);
        Map<String, Object> values = new LinkedHashMap<>();
        for (Method getter : getters) {
            values.put(getter.getName(), read(getter.getGenericReturnType(), in));
        }
        if (type.isInterface()) {
            return Proxy.newProxyInstance(
                    type.getClassLoader(),
                    new Class<?>[] {type},
                    (_, method, arguments) -> values.containsKey(method.getName())
                            ? values.get(method.getName())
                            : method.invoke(values, arguments));
        }
        try {
            return type.getConstructor(
                            getters.stream().map(Method::getReturnType).toArray(Class<?>[]::new))
                    .newInstance(values.values().toArray());
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("a part cannot hold " + type, e);
        }
    }

    private static Class<?> raw(Type type) {
        return (Class<?>) (type instanceof ParameterizedType generic ? generic.getRawType() : type);
    }

    private static Type argument(Type type, int index) {
        return ((ParameterizedType) type).getActualTypeArguments()[index];
    }
}
