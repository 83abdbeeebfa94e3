import Add from '@mui/icons-material/Add';
import DeleteOutlined from '@mui/icons-material/DeleteOutlined';
import { Box, Button, Paper, Typography } from '@mui/material';
import type { ReactElement } from 'react';
import { cssColour, labelColour } from '../../engine/display/colour-maps';
import { formatNumber } from '../../engine/format';
import { Action } from '../components/Action';
import { useError, useForm, type FieldProps } from '../forms/context';
import { Heading } from '../forms/Field';
import { ErrorText } from '../forms/FieldRow';
import { asArray, complete, itemSchema } from '../forms/schema';
import { useWizard } from '../wizard/context';
import { MaterialEditor } from './MaterialEditor';

/** One material for each phase of the microstructure. */
export function PhasesEditor({ schema, value, path }: FieldProps): ReactElement {
  const { set } = useForm();
  const phases = useWizard().microstructure.value?.phases;
  const item = itemSchema(schema);
  const materials = asArray(value);
  return (
    <>
      <Heading schema={schema} />
      {materials.map((material, index) => {
        const phase = phases?.[index];
        const label = `Phase ${index + 1}`;
        const share =
          phase &&
          `${phase.symmetry === 'unknown' ? '' : `${phase.symmetry} · `}${formatNumber(100 * phase.fraction, 3)}%`;
        return (
          <Paper
            key={index}
            role="group"
            aria-label={label}
            variant="outlined"
            sx={{ px: 1.5, pt: 0.75, pb: 0.5, mb: 1 }}
          >
            <Box sx={{ display: 'flex', alignItems: 'center', gap: 1, height: 28, mb: 0.5 }}>
              <Box
                sx={{
                  flex: '0 0 12px',
                  height: 12,
                  borderRadius: 0.4,
                  bgcolor: cssColour(labelColour(index)),
                }}
              />
              <Typography variant="subtitle2" component="h4" noWrap sx={{ flex: 1 }}>
                {phase?.name ?? label}
              </Typography>
              <Typography variant="caption" color="textSecondary" noWrap>
                {share ?? (phases && 'not in the microstructure')}
              </Typography>
              {!phase && index > 0 && (
                <Action
                  label="Remove"
                  onClick={() =>
                    set(
                      path,
                      materials.filter((_, other) => other !== index),
                    )
                  }
                >
                  <DeleteOutlined />
                </Action>
              )}
            </Box>
            <MaterialEditor schema={item} value={material} path={[...path, index]} />
          </Paper>
        );
      })}
      <ErrorText>{useError(path)}</ErrorText>
      {materials.length < (phases?.length ?? Infinity) && (
        <Button
          startIcon={<Add />}
          onClick={() => set(path, [...materials, materials.at(-1) ?? complete(item)])}
        >
          Add a material for {phases?.[materials.length].name ?? `phase ${materials.length + 1}`}
        </Button>
      )}
    </>
  );
}
