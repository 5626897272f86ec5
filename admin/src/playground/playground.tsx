import type { ReactNode } from 'react';
import { Stack } from '../components/layout.js';
import { NoSuchValidator } from '../components/no-such-validator.js';
import type { Overview, TargetView, ValidatorView } from '../contract.js';
import { usePlace } from '../place.js';
import { Bench } from './bench.js';
import { FieldGrid, Select } from './select.js';

interface Props extends Pick<Overview, 'validators' | 'locales' | 'mayLookUp'> {
  chosen?: ValidatorView;
}

const titleOf = ({ id, kind }: TargetView): string =>
  ({ route: id, write: `A write of ${id}`, alone: 'By itself' })[kind];

export function Playground({ validators, chosen, ...settings }: Props): ReactNode {
  const [place, go] = usePlace();
  const { targets = [] } = chosen ?? {};
  const target = place.target === undefined ? targets[0] : targets.find(({ id }) => id === place.target);
  return (
    <Stack $gap={6}>
      <FieldGrid>
        <Select
          label="Validator"
          value={chosen?.id}
          options={validators.map(({ id }) => [id, id])}
          onChange={(validator) => go({ validator, target: undefined })}
        />
        {chosen && (
          <Select
            label="Try as"
            value={target?.id}
            options={targets.map((one) => [one.id, titleOf(one)])}
            error={target ? undefined : `It is not used on “${place.target}”. Pick one from the list.`}
            onChange={(id) => go({ validator: chosen.id, target: id })}
          />
        )}
      </FieldGrid>
      {!chosen && <NoSuchValidator />}
      {chosen && target && (
        <Bench
          key={chosen.id}
          validator={chosen}
          target={target}
          start={startOf(validators, chosen, target)}
          {...settings}
        />
      )}
    </Stack>
  );
}

/** The write of a type that only holds the validator takes that type's body. */
function startOf(
  validators: ValidatorView[],
  chosen: ValidatorView,
  { id, kind }: TargetView,
): ValidatorView | undefined {
  return kind === 'write' ? validators.find(({ enforce }) => enforce === id) : chosen;
}
