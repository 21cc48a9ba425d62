package dev.quartiles.connectors.result;

import org.apache.flink.api.common.serialization.SerializerConfig;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.TypeSerializer;

/** Gives Flink the serializer of {@link Result}. */
public final class ResultTypeInfo extends TypeInformation<Result> {
  public static final ResultTypeInfo INSTANCE = new ResultTypeInfo();

  private static final long serialVersionUID = 1L;

  private ResultTypeInfo() {}

  @Override
  public TypeSerializer<Result> createSerializer(SerializerConfig config) {
    return ResultSerializer.INSTANCE;
  }

  @Override
  public Class<Result> getTypeClass() {
    return Result.class;
  }

  @Override
  public boolean isBasicType() {
    return false;
  }

  @Override
  public boolean isTupleType() {
    return false;
  }

  @Override
  public boolean isKeyType() {
    return false;
  }

  @Override
  public int getArity() {
    return 1;
  }

  @Override
  public int getTotalFields() {
    return 1;
  }

  @Override
  public boolean canEqual(Object other) {
    return other instanceof ResultTypeInfo;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof ResultTypeInfo;
  }

  @Override
  public int hashCode() {
    return Result.class.getName().hashCode();
  }

  @Override
  public String toString() {
    return "Result";
  }
}
